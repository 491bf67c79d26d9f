/** @file The problems that the playground offers. */

/**
 * @typedef {object} Label
 * @property {string} id its name in a link
 * @property {string} title
 * @property {string} story
 *
 * @typedef {Scene & Label} Entry
 */

/** @type {Entry[]} */
const PHYSICS = [
  {
    id: "quantum-well",
    title: "Quantum well",
    story: "An electron in GaAs between AlGaAs barriers, in metres and joules. The well is L wide and V0 electronvolts deep; "
      + "the effective mass jumps at its walls.",
    problem: {
      interval: ["-inf", "inf"],
      parameters: { L: 1.5e-8, V0: 0.3 },
      functions: { hbar: 1.054571817e-34, m_e: 9.1093837e-31, eV: 1.602176634e-19, m: "abs(x) < L/2 ? 0.067 : 0.092" },
      p: "hbar^2/(2*m*m_e)",
      q: "abs(x) < L/2 ? 0 : V0*eV",
      count: 4,
    },
    sliders: { L: ["2e-9", "2.2e-8"], V0: ["0.05", "0.55"] },
    view: { unit: "eV", layout: "levels" },
  },
  {
    id: "layered-wall",
    title: "Layered wall",
    story: "Heat in 0.2 m of brick under d metres of insulation, with air on both sides; the materials' values are made up. "
      + "p is the conductivity, r the heat capacity per volume, and each mode decays as exp(−λt).",
    problem: {
      interval: [0, "0.2 + d"],
      parameters: { d: 0.1, k: 0.04, h: 25 },
      functions: { hour: 3600 },
      p: "x < 0.2 ? 0.8 : k",
      r: "x < 0.2 ? 1.5e6 : 5e4",
      left: { u: 8, pdu: -1 },
      right: { u: "h", pdu: 1 },
      count: 6,
    },
    sliders: { d: ["0.02", "0.22"], k: ["0.02", "0.22"], h: ["1", "51"] },
    view: { unit: "hour⁻¹" },
  },
  {
    id: "lossy-waveguide",
    title: "Lossy waveguide",
    story: "TE modes of a slab d µm thick with an absorbing core, for light of wavelength Lambda µm. "
      + "λ is the square of the effective index, and Im λ is the mode's loss.",
    problem: {
      interval: ["-inf", "inf"],
      form: "spps",
      parameters: { d: 5, n1: 1.5, kappa: 0.002, Lambda: 1.55 },
      p: "(Lambda/(2*pi))^2",
      q: "abs(x) < d/2 ? (n1 + kappa*i)^2 : 1.4^2",
      region: { re: ["1.4^2 + 0.005", "n1^2"], im: ["-kappa - 0.001", "4*kappa + 0.001"] },
      order: "mode",
    },
    sliders: { d: ["1", "9"], n1: ["1.42", "1.62"], kappa: ["0", "0.01"], Lambda: ["1", "2"] },
    view: { first: "sweep", quantity: "density" },
  },
  {
    id: "band-structure",
    title: "Band structure",
    story: "The Kronig–Penney lattice: a barrier of height V0 and width b in each cell of length 1. "
      + "Sweeping the Bloch phase k across the Brillouin zone traces the bands.",
    problem: {
      interval: [0, 1],
      parameters: { k: 1.1, V0: 40, b: 0.2 },
      q: "x < b ? V0 : 0",
      coupling: { phase: "k" },
      count: 4,
    },
    sliders: { k: ["-pi", "pi"], V0: ["0", "200"], b: ["0", "1"] },
    view: { first: "sweep", layout: "levels", quantity: "density" },
  },
  {
    id: "hydrogen",
    title: "Hydrogen",
    story: "The radial equation for a nucleus of charge Z and angular momentum ell, in atomic units. "
      + "The levels −½ Z²/(n + ℓ + 1)² crowd towards the continuum at 0.",
    problem: {
      interval: [0, "inf"],
      parameters: { Z: 1, ell: 1 },
      p: "1/2",
      q: "ell*(ell + 1)/(2*x^2) - Z/x",
      left: "bounded",
      count: 3,
    },
    sliders: { Z: ["0.5", "3"], ell: ["0", "4", "whole"] },
    view: { layout: "levels", sweep: "ell" },
  },
];

/** @type {Entry[]} */
const TYPED = [
  {
    id: "mathieu",
    title: "Mathieu",
    story: "Type any linear equation in its place, with primes or d/dx and the eigenvalue anywhere. A new name can become a slider, "
      + "and a table can be dropped on the page.",
    problem: { equation: "-u'' + 2*q*cos(2*x)*u = lambda*u", interval: [0, "pi"], parameters: { q: 5 }, count: 5 },
    sliders: { q: ["-20", "20"] },
    view: { layout: "levels" },
  },
  {
    id: "drum",
    title: "Drum",
    story: "The modes of a drum of radius a with m nodal diameters. Waves cross its skin at c metres a second, and hertz is the pitch.",
    problem: {
      equation: "R'' + R'/r + (k^2 - m^2/r^2)*R = 0",
      variable: "r",
      eigenvalue: "k",
      interval: [0, "a"],
      parameters: { m: 2, a: 0.3, c: 100 },
      count: 4,
      norm_weight: "r",
      columns: { hertz: "c*k/(2*pi)" },
    },
    sliders: { m: ["0", "10", "whole"], a: ["0.1", "0.5"], c: ["50", "250"] },
    view: {},
  },
  {
    id: "group-index",
    title: "Group index",
    story: "TM modes of a film d µm thick on glass, for light of wavelength wl µm. H and H′/n² stay continuous because they are "
      + "differentiated. ng is the group index, and core the share of H² in the film.",
    problem: {
      equation: "(H'/n^2)' + k0^2*(1 - neff^2/n^2)*H = 0",
      eigenvalue: "neff",
      interval: ["-inf", "inf"],
      parameters: { wl: 1.55, d: 2 },
      functions: { k0: "2*pi/wl", n: "x < 0 ? 1.45 : x < d ? 2.2 : 1" },
      count: 3,
      columns: { ng: "neff - wl*D(neff, wl)", core: "integral(H^2, 0, d)" },
    },
    sliders: { wl: ["1", "2"], d: ["1.5", "3.5"] },
    view: {},
  },
  {
    id: "loaded-string",
    title: "Loaded string",
    story: "A string of unit length, mass and tension carries a bead of mass M at c, and its right end rides on a spring of stiffness K.",
    problem: {
      equation: "y'' + omega^2*(1 + M*delta(x - c))*y = 0",
      eigenvalue: "omega",
      interval: [0, 1],
      parameters: { c: 0.3, M: 0.5, K: 20 },
      right: "y' = -K*y",
      count: 4,
      columns: { bead: "y(c)" },
    },
    sliders: { c: ["0.05", "0.95"], M: ["0", "2"], K: ["0", "100"] },
    view: {},
  },
];

const CAST = [
  "depth,N2", "0,3.0e-6", "25,9.0e-6", "50,1.1e-4", "80,2.6e-4", "120,1.7e-4", "200,6.5e-5", "300,3.4e-5",
  "450,2.2e-5", "650,1.4e-5", "900,7.5e-6", "1200,3.9e-6", "1600,2.1e-6", "2200,1.1e-6", "3000,5.5e-7", "4000,2.5e-7",
];

/** @type {Entry[]} */
const BEYOND = [
  {
    id: "beam",
    title: "Beam",
    story: "A cantilever L metres long with a mass M at its tip. EI is its stiffness, and m its mass for each metre. "
      + "The eigenvalue stands in a condition too.",
    problem: {
      equation: "(EI*w'')'' = omega^2*m*w",
      eigenvalue: "omega",
      interval: [0, "L"],
      parameters: { L: 1, M: 0.1 },
      functions: { EI: 2, m: 0.5 },
      left: ["w = 0", "w' = 0"],
      right: ["w'' = 0", "(EI*w'')' = -M*omega^2*w"],
      count: 4,
      columns: { hertz: "omega/(2*pi)" },
    },
    sliders: { L: ["0.5", "1.5"], M: ["0", "1"] },
    view: { sweep: "M", part: "hertz" },
  },
  {
    id: "orr-sommerfeld",
    title: "Orr–Sommerfeld",
    story: "Waves of wavenumber a and speed c on the flow between two plates, at the Reynolds number R. "
      + "One mode has Im c > 0, and grows. Drag a box to see more of the spectrum.",
    problem: {
      equation: "v'''' - 2*a^2*v'' + a^4*v = i*a*R*((U - c)*(v'' - a^2*v) - U''*v)",
      variable: "y",
      eigenvalue: "c",
      interval: [-1, 1],
      parameters: { R: 10000, a: 1 },
      functions: { U: "1 - y^2" },
      region: { re: [0, 0.5], im: [-0.15, 0.05] },
      tolerance: 1e-9,
    },
    sliders: { R: ["2000", "12000"], a: ["0.5", "1.5"] },
    view: { first: "spectrum", part: "im" },
  },
  {
    id: "leaky-guide",
    title: "Leaky guide",
    story: "Chilwell and Hodgkinson's four layers, whose TE modes leak into the substrate on the right. "
      + "The wavelength is wl µm, and loss is in dB/µm. A search must keep clear of the branch cuts.",
    problem: {
      equation: "E'' + k0^2*(n^2 - neff^2)*E = 0",
      eigenvalue: "neff",
      interval: ["-inf", "inf"],
      parameters: { wl: 0.6328 },
      functions: { k0: "2*pi/wl", n: "x < 0 ? 1 : x < 0.5 ? 1.66 : x < 1 ? 1.53 : x < 1.5 ? 1.6 : x < 2 ? 1.66 : 1.5" },
      right: "outgoing",
      region: { re: [1.05, 1.49], im: [-0.01, 0.1] },
      columns: { loss: "20*log10(e)*k0*im(neff)" },
    },
    sliders: { wl: ["0.55", "0.75"] },
    view: { first: "spectrum", part: "loss" },
  },
  {
    id: "black-hole",
    title: "Black hole",
    story: "The ringing of Schwarzschild's black hole of unit mass, for a field of spin s and the multipole ell. "
      + "Waves leave through the horizon at r = 2 and to infinity, so each mode dies out at the rate −Im ω.",
    problem: {
      equation: "f*(f*u')' + (omega^2 - V)*u = 0",
      variable: "r",
      eigenvalue: "omega",
      interval: [2, "inf"],
      parameters: { ell: 2, s: 2 },
      functions: { V: "f*(ell*(ell + 1)/r^2 + 2*(1 - s^2)/r^3)", f: "1 - 2/r" },
      left: "outgoing",
      right: "outgoing",
      region: { re: [0.1, 1.1], im: [-0.35, -0.01] },
    },
    sliders: { ell: ["2", "5", "whole"], s: ["0", "2", "whole"] },
    view: { first: "spectrum" },
  },
  {
    id: "ocean-modes",
    title: "Ocean modes",
    story: "Internal waves of speed c m/s, from a made-up table of the squared buoyancy frequency N2 against depth. "
      + "Rossby_km is their radius of deformation at the latitude lat. Drop a file of your own on the table.",
    problem: {
      equation: "w'' + N2/c^2*w = 0",
      variable: "z",
      eigenvalue: "c",
      interval: [0, 4000],
      parameters: { lat: 30 },
      functions: { N2: { csv: `${CAST.join("\n")}\n` }, f: "2*7.2921e-5*sin(lat*pi/180)" },
      count: 4,
      columns: { Rossby_km: "c/f/1000" },
    },
    sliders: { lat: ["10", "70"] },
    view: { part: "Rossby_km" },
  },
];

const COMPLEX_LAYERS = {
  interval: [-4, 2],
  parameters: { s: 1 },
  p: "x < -2 ? 11 + s*i : x < 0 ? 0.5 + 2*s*i : 22 + s*i",
  r: "x < -2 ? 3 + 2*s*i : x < 0 ? 7 + s*i : 1 - 2*s*i",
};

/**
 * From Blancarte, Campos and Khmelnytskaya, "Spectral parameter power series method for
 * discontinuous coefficients". Each has a parameter of our own, which starts at the paper's value.
 * @type {Entry[]}
 */
const PAPER = [
  {
    id: "table-1",
    title: "Table 1",
    story: "A step in q, and λ in both boundary conditions. The lowest eigenvalue is negative.",
    problem: {
      interval: [-1, 1],
      parameters: { q2: -2 },
      q: "x < 0 ? -1 : q2",
      left: { u: "lambda", du: 1 },
      right: { u: "lambda", du: -1 },
      count: 101,
    },
    sliders: { q2: ["-40", "40"] },
    view: {},
  },
  {
    id: "table-2",
    title: "Table 2",
    story: "Heat conduction in three layers, of which the middle one conducts poorly.",
    problem: {
      interval: [-4, 2],
      parameters: { p2: 0.5 },
      p: "x < -2 ? 11 : x < 0 ? p2 : 22",
      r: "x < -2 ? 3 : x < 0 ? 7 : 1",
      count: 101,
    },
    sliders: { p2: ["0.1", "10.1"] },
    view: {},
  },
  {
    id: "table-3",
    title: "Table 3",
    story: "The layers of Table 2 with complex coefficients, whose eigenvalues lie on two branches. At s = 0 they are real again.",
    problem: { ...COMPLEX_LAYERS, count: 27 },
    sliders: { s: ["0", "2"] },
    view: { first: "spectrum" },
  },
  {
    id: "table-4",
    title: "Table 4",
    story: "λ stands in both conditions, with signs that let the spectrum leave the real axis. "
      + "The first two rows are a complex pair that the printed table lacks.",
    problem: {
      interval: [-1, 1],
      parameters: { q1: -2 },
      q: "x < 0 ? q1 : x",
      left: { u: 1, du: "lambda" },
      right: { u: 1, du: "lambda" },
      count: 53,
    },
    sliders: { q1: ["-10", "10"] },
    view: {},
  },
  {
    id: "table-5",
    title: "Table 5",
    story: "A weight that vanishes left of x = c, where the eigenfunctions cannot oscillate.",
    problem: { interval: [0, 1], parameters: { c: 0.5 }, q: 1, r: "x <= c ? 0 : 1", count: 15 },
    sliders: { c: ["0", "0.8"] },
    view: {},
  },
  {
    id: "figure-1",
    title: "Figure 1",
    story: "The eigenvalues of Table 3 as the peaks of −log|Φ|. The disc |λ| ≤ 45 holds twelve, one more than the paper counts.",
    problem: { ...COMPLEX_LAYERS, region: { center: 0, radius: 45 } },
    sliders: { s: ["0", "2"] },
    view: { first: "spectrum", spectrum: "landscape" },
  },
];

/** @type {Entry} */
const BLANK = {
  id: "blank",
  title: "Blank",
  story: "A uniform string, to start from. Type a formula for q, such as a*cos(2*x).",
  problem: { interval: [0, "pi"], count: 6 },
  sliders: {},
  view: {},
};

export const GROUPS = [
  { title: "As on paper", entries: TYPED },
  { title: "Further afield", entries: BEYOND },
  { title: "By p, q and r", entries: [...PHYSICS, BLANK] },
  { title: "The SPPS paper", entries: PAPER },
];

export const ENTRIES = GROUPS.flatMap((group) => group.entries);
