slideTo(200);
click(shape("0,0,0"));
same(text("#drive"), "1:4, 1/3 bias, frame inversion, 64.0 Hz");
same([lit(), ramOnes(), reading()], [["0,0,0"], ["BP0/S0"], "lit 0.577 0.000"]);
same(trace("backplane"), "0 2/3 2/3 2/3 1 1/3 1/3 1/3");
same(all("#ram button").length, 72);
slideTo(400);
same([text("#drive"), lit(), ramOnes()], ["outputs parked", [], []]);
