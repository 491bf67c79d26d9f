/** @file Points the API viewer at this server's contract and routes, whatever the path prefix. */

import { find } from "./dom.js";
import { dark, pageColour } from "./plots/colours.js";
import { serviceRoot } from "./service.js";

const viewer = find("rapi-doc", HTMLElement);
const server = serviceRoot().replace(/\/$/, "");
// On a narrow screen the viewer's menu button would cover the text.
if (matchMedia("(width < 800px)").matches) viewer.setAttribute("render-style", "view");
const colour = () => {
  const attributes = {
    "theme": dark.matches ? "dark" : "light",
    "bg-color": pageColour("card"), "text-color": pageColour("ink"), "primary-color": pageColour("accent"), "nav-bg-color": pageColour("ground"),
  };
  for (const [name, value] of Object.entries(attributes)) viewer.setAttribute(name, value);
};
colour();
dark.addEventListener("change", colour);
viewer.setAttribute("server-url", server);
viewer.setAttribute("default-api-server", server);
viewer.setAttribute("spec-url", `${server}/openapi.yaml`);
