// What figures/web/ writes into a page for each scenario. Cells and steps are hexadecimal text.

declare namespace Data {
  type Colour = string;
  /** x, y, x, y and so on, in a cell's own frame. */
  type Glyph = number[];

  interface Automaton {
    p: number;
    q: number;
    width: number;
    states: { name: string; letter: string; colour: Colour }[];
    /** For off, on and dying, and each count of neighbours on: the next state and the words. */
    life?: [number, string][][];
    table?: {
      /** The arrangements of a neighbourhood that the rules hold in; null for all. */
      orders: number[][] | null;
      variables: number[][];
      /** The cell, its neighbours and the next state; the bound variables; the words. */
      transitions: [number[], number[], string][];
    };
  }

  type ByState = [number, string[]][];

  interface Listed {
    cells: ByState;
    /** The cells that the scenario sets at later steps. */
    painted: [string, ByState][];
    /** Each counter, and the colour cells of its bits with their states for 0 and 1. */
    counters: [string, [string, number, number][]][];
    track: [string, number][];
    /** The most that population times neighbours may be. */
    room: number;
  }

  interface Recorded {
    /** How many cells a place holds. Its lists are pairs: a cell's rank, and a state or a way. */
    held: number;
    places: { centre: string; states: number[]; track: number[] }[];
    frames: Frame[];
  }

  interface Frame {
    step: string;
    /** Each place that is held, and how it differs now. */
    places: [number, number[]][];
    values: string;
    /** The line, from 1, that a program is carrying out. */
    line: number | null;
    /** Each schematic's colours and locomotives. */
    schematics: { shapes: number[]; dots: [number, number][] }[];
  }

  interface Look {
    overlays: string[];
    /** Whether locomotives are marked. */
    darts: boolean;
    rings: [string, Colour, number][];
    notes: [string, string, Colour][];
    links: [string, string, Colour][];
    outlines: [string, Glyph][];
    numbered: string | null;
  }

  type ViewName = "disc" | "schematic" | "program" | "rule" | "about";

  interface Shot {
    heading: string;
    caption: string;
    /** What a stop adds once its steps have been taken. */
    result: string;
    /** Whether it is a stop, or at a part: Back and Next go to these. */
    notable: boolean;
    stop: boolean;
    /** What a stop wants to be seen, and whether its camera follows what moves. */
    show: ViewName;
    follows: boolean;
    /** Each schematic's frame round the part that it speaks of, if any. */
    frames: number[][];
  }

  /** A cell, then degrees, zoom, x and y. */
  type View = [string, number, number, number, number];
  /** The x, y and degrees by which the camera glides to the next key. */
  type Move = [number, number, number];
  /** Seconds; a step, a shot, a view and a look by number; and a move, or null for a cut. */
  type Key = [number, number, number, number, number, Move | null];

  interface Tour {
    steps: string[];
    shots: Shot[];
    views: View[];
    looks: Look[];
    keys: Key[];
  }

  /** A name, a cell, and the state that it waits for; null for any but the ground state. */
  type Probe = [string, string, number | null];

  /** One that is done by painting. */
  interface Exercise {
    /** The names of the probes that should be passed first, in order. */
    passes: string[];
    hints: string[];
  }

  /** An SVG element: its tag, its attributes, and its text. */
  type Shape = [string, Record<string, string | number>, string?];

  /** Shapes, each after its place in the order of drawing. */
  type Ranked = [number, number][];

  interface Schematic {
    size: [number, number];
    shapes: Shape[];
    still: number[];
    locomotive: number[];
    /** The percentages of ink in the greys that its shapes name. */
    greys: number[];
    /** For live cells: each colour cell, with its shapes in each of its states and in any other. */
    lamps: { cell: string; looks: [number, Ranked][]; spoilt: Ranked }[];
    /** The colours that depend on no cell. */
    steady: Ranked;
    /** Where a locomotive is drawn for each cell of the track, in their order. */
    dots: ([number, number] | null)[];
  }

  /** A way across a cell: its arrows, and a locomotive's dart in the middle or aside for a label. */
  interface Way {
    arrows: Glyph[];
    dart: Glyph;
    aside: Glyph;
  }

  interface Scenario {
    name: string;
    title: string;
    description: string;
    automaton: number;
    /** What is always said under the caption. */
    notice: string;
    /** Names and texts, and the command that opens the first. */
    files: [string, string][];
    command: string;
    /** The lines of a program. */
    listing: string[];
    /** The state of a locomotive, if it has a railway. */
    locomotive: number | null;
    /** The states that the reader may paint. */
    paints: number[];
    exercise: Exercise | null;
    /** Those of an exercise, even of one that needs the window. */
    probes: Probe[];
    palette: Record<"line" | "rim" | "ink" | "track" | "arrow" | "tree" | "part", Colour> &
      Record<"unlisted" | "highlight" | "accent", Colour> & { sectors: Colour[] };
    legend: [string, string, Shape[]][];
    ways: Way[];
    listed?: Listed;
    recorded?: Recorded;
    /** Why it is a recording. */
    why: string;
    /** None; or one for a phone, and perhaps a finer one for a larger screen. */
    schematics: Schematic[];
    start: string;
    follow: boolean;
    tour: Tour;
  }

  interface Contents {
    /** The title of a page of several chapters, if it was given one. */
    title: string;
    /** Names and titles. */
    chapters: [string, string][];
  }
}

interface Window {
  pentagrid: object;
}
