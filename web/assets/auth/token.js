// Hands a token, or the reason why there is none, to the viewer that has opened this frame.
const message = document.getElementById("message");
const { origin } = new URL(message?.dataset["origin"] ?? "");
parent.postMessage(JSON.parse(message?.textContent ?? ""), origin);

export {};
