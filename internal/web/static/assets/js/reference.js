/** @file Points the API viewer at this server's contract and routes, whatever the path prefix. */

import { find } from "./dom.js";
import { serviceRoot } from "./service.js";

const viewer = find("rapi-doc", HTMLElement);
const server = serviceRoot().replace(/\/$/, "");
// On a narrow screen the viewer's menu button would cover the text.
if (matchMedia("(width < 800px)").matches) viewer.setAttribute("render-style", "view");
viewer.setAttribute("server-url", server);
viewer.setAttribute("default-api-server", server);
viewer.setAttribute("spec-url", `${server}/openapi.yaml`);
