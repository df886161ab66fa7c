same(lit(), ["0,1,0", "0,2,0"]);
slideTo(44000);
same([text("#drive"), lit(), reading()], ["not filmed: the film was full", [], "? ? ?"]);
slideTo(10000);
has(text("#drive"), "1000.0 Hz");
