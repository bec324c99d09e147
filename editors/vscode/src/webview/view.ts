// The script inside the tree view.
import type { Page, Request } from "../messages";

declare function acquireVsCodeApi(): { postMessage(request: Request): void; setState(state: object): void };

const editor = acquireVsCodeApi();
const element = (id: string) => document.getElementById(id) as HTMLElement;
const picture = element("picture");
const zoom = element("zoom");
let drawn = "";

function show(page: Page): void {
  element("sentence").textContent = page.sentence;
  element("caption").textContent = page.caption;
  element("steps").hidden = page.count < 2;
  element("place").textContent = `${page.index + 1} of ${page.count}${page.more ? "+" : ""}`;
  if (page.picture === drawn) return;
  drawn = page.picture;
  // The server has escaped the words, and the security policy would stop any script from a plugin.
  const svg = new DOMParser().parseFromString(drawn || "<none/>", "image/svg+xml").documentElement;
  picture.replaceChildren(...(svg instanceof SVGSVGElement ? [svg] : []));
  offerZoom();
}

function offerZoom(): void {
  zoom.hidden = (picture.querySelector("svg")?.width.baseVal.value ?? 0) <= picture.clientWidth;
}

zoom.addEventListener("click", () => {
  zoom.textContent = picture.classList.toggle("fit") ? "Actual size" : "Fit";
});
element("previous").addEventListener("click", () => editor.postMessage("previous"));
element("next").addEventListener("click", () => editor.postMessage("next"));
window.addEventListener("keydown", ({ key }) => {
  if (key === "ArrowLeft") editor.postMessage("previous");
  if (key === "ArrowRight") editor.postMessage("next");
});
window.addEventListener("resize", offerZoom);
window.addEventListener("message", ({ data }: MessageEvent<Page>) => show(data));

// VS Code reopens only the panels that have a state.
editor.setState({});
editor.postMessage("ready");
