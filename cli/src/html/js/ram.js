// The RAM of the chosen element's chip, in blocks of ten columns that wrap on a narrow screen.

function ramBit(element, time) {
  const { chip, backplane, segment } = pinsOf(element);
  const { ram } = run.chips[chip];
  // A row has 40 bits, and JavaScript's shifts have 32.
  return Math.floor(ram[latest(ram, time)][1][backplane] / 2 ** segment) % 2;
}

function startRam() {
  /** By the number that their element has on the first chip. */
  const cells = new Map();
  const first = () => elementAt(pinsOf(view.element).chip, 0, 0);

  function cell(row, column) {
    if (column >= run.segments) return html("span", {});
    const number = elementAt(0, row, column);
    cells.set(number, html("button", { onclick: () => choose(first() + number) }));
    return cells.get(number);
  }

  for (let left = 0; left < run.segments; left += 10) {
    const columns = Array.from({ length: 10 }, (_, offset) => left + offset);
    const heads = columns.map((column) => html("span", {}, column < run.segments ? `S${column}` : ""));
    const rows = [0, 1, 2, 3].flatMap((row) => [
      html("span", {}, `BP${row}`),
      ...columns.map((column) => cell(row, column)),
    ]);
    $("ram").append(html("div", {}, html("span", {}), ...heads, ...rows));
  }

  onArrows($("ram"), (across, down) => {
    const { chip, backplane, segment } = pinsOf(view.element);
    choose(elementAt(chip, clamp(backplane + down, 0, 3), clamp(segment + across, 0, run.segments - 1)));
    cells.get(view.element - first()).focus();
  });

  $("chip").append(...run.chips.map(({ name }) => html("option", {}, `chip ${name}`)));
  $("chip").hidden = run.chips.length === 1;
  $("chip").onchange = () => choose(elementAt($("chip").selectedIndex, 0, 0) + view.element - first());

  painters.push(() => {
    for (const [number, button] of cells) {
      const element = first() + number;
      const [bit, chosen] = [ramBit(element, view.time), element === view.element];
      button.textContent = bit;
      button.ariaLabel = `${elementName(element)}: ${bit}`;
      button.classList.toggle("set", bit === 1);
      button.classList.toggle("chosen", chosen);
      // The whole grid is one stop for the Tab key.
      button.tabIndex = chosen ? 0 : -1;
    }
    $("chip").selectedIndex = pinsOf(view.element).chip;
    const count = transferAt(view.time) + 1;
    $("ram-time").textContent = count ? `with transfer ${count} written` : "";
  });
}
