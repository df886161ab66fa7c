slideTo(200);
click(shape("1,0,0"));
same([lit(), reading()], [["1,0,0"], "lit 0.577 0.000"]);
has(text("#waves"), "Backplane BP0 of 0x38:0");

// Out of step, the second chip's pins do what they did, but at the wrong time.
slideTo(500);
same([text("#state"), ramOnes()], ["dark", ["BP0/S0 of 0x38:1"]]);
