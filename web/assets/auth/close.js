// A viewer waits for the window that it has opened to close.
if (document.body.dataset["closes"] === "yes") close();

export {};
