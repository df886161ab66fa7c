same([all("#transfers summary").length, text("#pages")], [20, "31"]);
click(one("#page-on"));
same(one("#transfers > div").id, "transfer-21");
enter("#page", 16);
click((await opened(302)).querySelector(".visit"));
same([lit().length, ramOnes().length], [160, 160]);
click((await opened(303)).querySelector(".visit"));
same([lit().length, ramOnes().length], [40, 40]);

click(one("#findings button"));
has(text("#transfer-602 .warning"), "no-device");
slideTo(0);
click(one("#page-now"));
same(one("#transfers > div").id, "transfer-1");
