const ONE = ["0,1,0", "0,2,0"];

slideTo(150);
same([text("#drive"), lit(), ramOnes()], ["outputs parked", [], ["BP1/S0", "BP2/S0"]]);
slideTo(450);
same([text("#drive"), lit()], ["1:4, 1/3 bias, 77.1 Hz", ONE]);

// Playing shows both halves of the blink, while the RAM stays as it is.
slideTo(700);
click(one("#play"));
const seen = [];
for (let look = 0; look < 20; look++) {
  await sleep(50);
  seen.push(lit().join());
  same(ramOnes(), ["BP1/S0", "BP2/S0"]);
}
click(one("#play"));
has(text("#drive"), "blinking");
same([...new Set(seen)].sort(), ["", ONE.join()]);
const paused = text("#clock");
await sleep(200);
same(text("#clock"), paused);

slideTo(2150);
same([text("#drive"), lit()], ["1:2, 1/2 bias, 77.1 Hz", ["0,1,0"]]);
same(all("#glass [data-element]").length, 80);
click(shape("0,1,0"));
same([reading(), trace("backplane")], ["lit 0.791 0.000", "1/2 1/2 0 1"]);

slideTo(2450);
click(shape("0,0,1"));
same([text("#drive"), lit(), reading()], ["static, 77.1 Hz", ["0,0,0", "0,0,1"], "lit 1.000 0.000"]);
slideTo(2750);
same(text("#drive"), "static, 100.0 Hz");
slideTo(3050);
same([text("#drive"), reading().replace("-", "")], ["outputs frozen", "lit 1.000 1.000"]);
has(text("#why"), "DC");
slideTo(3350);
same([text("#drive"), lit(), reading()], ["outputs parked", [], "dark 0.000 0.000"]);
