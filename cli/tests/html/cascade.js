same([innerWidth, all("#glass [data-element]").length, lit().length], [360, 2560, 1281]);

enter("#chip", "chip 0x39:7");
same(ramOnes(), ["BP3/S39 of 0x39:7"]);
click(one("#ram .set"));
same([one("#glass .chosen").dataset.element, reading()], ["15,3,39", "lit 0.577 0.000"]);

const transfer = await opened(1);
same(transfer.querySelectorAll(".byte").length, 100);
click(transfer.querySelector(".more"));
same([transfer.querySelectorAll(".byte").length, all(".more")], [164, []]);

// Only the glass scrolls sideways.
const page = document.documentElement;
same(page.scrollWidth, page.clientWidth);
same(all("#ram button").every((cell) => cell.offsetWidth >= 22), true);

const red = (colour) => Number(colour.match(/\d+/)[0]);
const { color, backgroundColor } = getComputedStyle(document.body);
same([red(backgroundColor) < 64, red(color) > 192], [true, true]);
