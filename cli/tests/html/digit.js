same(text("#verdict"), "PASS The model ran alone");
same(lit(), ["0,0,2", "0,2,0"]);

click(shape("0,2,0"));
same([text("#chosen"), reading()], ["BP2/S0", "lit 0.577 0.000"]);
same(trace("backplane"), "2/3 1/3 2/3 1/3 0 1 2/3 1/3");
same(trace("segment"), "1/3 2/3 1/3 2/3 1 0 1/3 2/3");
same(trace("difference"), "1/3 −1/3 1/3 −1/3 −1 1 1/3 −1/3");

// The RAM grid is one Tab stop, and arrows move within it.
same(all("#ram button").filter((cell) => cell.tabIndex === 0).length, 1);
one("#ram .chosen").focus();
press("ArrowUp", "ArrowLeft");
same([document.activeElement.ariaLabel, reading()], ["BP1/S0: 0", "dark 0.333 0.000"]);
same(one("#glass .chosen").dataset.element, "0,1,0");
has(text("#spoken"), "dark");

// Arrows reach the whole glass.
one("#glass").focus();
press("ArrowUp", "ArrowUp", "ArrowUp");
same(text("#chosen"), "BP0/S0");
const reached = new Set();
for (const _ of all("#glass [data-element]")) {
  reached.add(text("#chosen"));
  press("ArrowRight");
}
same(reached.size, 160);

// A byte names what it changed, and each name leads to its element at that time.
const byte = (await opened(1)).querySelectorAll(".byte")[3];
has(byte.textContent, "60 ACKdisplay data for columns 0 to 1");
same(byte.querySelector(".changes").textContent, "sets BP1/S0BP2/S0");
click(byte.querySelector("button"));
same([text("#chosen"), reading()], ["BP1/S0", "lit 0.577 0.000"]);
same(ramOnes(), ["BP0/S2", "BP1/S0", "BP2/S0"]);
same((await opened(2)).querySelector(".changes").textContent, "clears BP1/S0");
click(one("#later"));
same(ramOnes(), ["BP0/S2", "BP2/S0"]);
same(performance.getEntriesByType("resource"), []);
