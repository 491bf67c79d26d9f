/** @file Runs the tests of pages/ in one process, so that they share one browser. */

import { after } from "node:test";
import { closeBrowser } from "./harness.js";
import "./pages/gallery.js";
import "./pages/editing.js";
import "./pages/typed.js";
import "./pages/tables.js";
import "./pages/plane.js";
import "./pages/faults.js";
import "./pages/sharing.js";
import "./pages/released.js";
import "./pages/access.js";
import "./pages/reference.js";

after(closeBrowser);
