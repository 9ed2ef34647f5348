import { byId } from "../dom.js";

// A viewer waits for the window that it has opened to close.
const { closes } = document.body.dataset;
if (closes === "yes") close();

const button = byId("close", HTMLButtonElement);
button.hidden = closes !== "on click";
button.addEventListener("click", () => close());
button.focus();
