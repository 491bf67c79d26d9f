// The shapes that the modules share. api/openapi.yaml is the authority on the service's own.

import type { Chart as ChartClass } from "chart.js";

declare global {
  /** Defined by assets/lib/chart, which the page loads first. */
  const Chart: typeof ChartClass;

  /** A request. A link or a paste may put anything in it; judging it is the service's job. */
  type Problem = Record<string, unknown>;

  /** The text of fields, by their names. */
  type Texts = Record<string, string>;

  /** The problem as it stands in the fields. */
  interface Draft {
    fields: Texts;
    parameters: Texts[];
    functions: Texts[];
    columns: Texts[];
    interfaces: Texts[];
  }

  /** All that a link or a gallery entry restores. */
  interface Scene {
    problem: Problem;
    /** The ends of each parameter's slider, and then "whole" if it moves in whole numbers. */
    sliders: Record<string, string[]>;
    /** The choices in the plots' menus, and the unit of λ. */
    view: Texts;
  }

  interface Fault {
    pointer: string;
    detail: string;
  }

  interface Row {
    index: number | null;
    re: number;
    im: number;
    error: number;
    multiplicity: number;
    /** The problem's own columns, and NAME_im for a complex one. */
    [column: string]: number | null;
  }

  type Samples = (number | null)[][];

  interface Eigenfunctions {
    x: number[];
    u: Samples;
    pdu: Samples;
    u_im?: Samples;
    pdu_im?: Samples;
    /** Of a typed equation: the peak of all unknowns in each list. */
    peaks?: number[];
  }

  /** Those of a typed equation, under the names of the unknowns and their derivatives. */
  interface NamedEigenfunctions {
    x: number[];
    re: Record<string, Samples>;
    im?: Record<string, Samples>;
  }

  interface Answer {
    eigenvalues: Row[];
    order: string;
    complete: boolean;
    continuum?: number;
    continuum_im?: number;
    warnings: { code: string; detail: string }[];
    eigenfunctions?: Eigenfunctions | NamedEigenfunctions;
    timing: { solve_ms: number };
  }

  interface Grid {
    re: number[];
    im: number[];
    log_abs: number[][];
  }

  interface Batch {
    results: (Answer | { error: { detail: string } })[];
  }

  /** What λ is divided by for display. The name is empty if there is no unit. */
  interface Unit {
    name: string;
    size: number;
  }

  /** A math element, as text. */
  type MathML = string;

  interface Complex {
    re: number;
    im: number;
  }

  interface End {
    at: MathML;
    kind: "regular" | "singular" | "infinite" | "unknown";
    takes: "conditions" | "principal" | "outgoing" | "like" | "coupling" | "none";
    conditions: MathML[];
  }

  /** The parts of the answer of POST /describe that the page uses. */
  interface Description {
    variable: string;
    eigenvalue: string;
    symbols: Texts;
    equations: MathML[];
    definitions: { name: string; mathml: MathML; constant: boolean; file?: { rows: number; x: number[]; headers: string[] } }[];
    unknowns: { name: string; order: number }[];
    form: "sturm_liouville" | "system";
    continuous: MathML[];
    left: End;
    right: End;
    coupling: MathML[];
    interfaces: MathML[];
    breaks: { x: number; kind: "kink" | "jump" | "interface" }[];
    parameters: { name: string; used: boolean; derived: boolean }[];
    search: { near?: Complex; re?: (number | string)[]; im?: number[]; center?: Complex; radius?: number };
    samples: { x: number[]; re: Record<string, Samples[0]>; im: Record<string, Samples[0]>; potential?: Samples[0] };
    scalars: ({ re: number | string; im: number | string } | null)[];
    singular_set?: { cells: number[][] };
  }

  /** A problem as the service reads it. */
  interface Reading {
    problem: Problem;
    description: Description;
    unit: Unit;
  }

  interface Solution extends Reading {
    answer: Answer;
  }

  /** A parameter's value and the ends of its slider. */
  interface Slider {
    name: string;
    value: number;
    low: number;
    high: number;
    /** Whether it moves in whole numbers, which its ends then are. */
    whole: boolean;
  }

  /** A rectangle of a plot, in the units of its points. */
  interface Box {
    x: [number, number];
    y: [number, number];
  }
}
