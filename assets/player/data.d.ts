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
    /** Each counter, and the colour cells of its bits with the state that means 1. */
    counters: [string, [string, number][]][];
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
    /** The schematic's shapes and locomotives. */
    shapes: number[];
    dots: [number, number][];
  }

  interface Look {
    overlays: string[];
    rings: [string, Colour, number][];
    notes: [string, string, Colour][];
    links: [string, string, Colour][];
    outlines: [string, Glyph][];
    numbered: string | null;
  }

  interface Shot {
    heading: string;
    caption: string;
    /** Whether it is a stop, or at a part: Back and Next go to these. */
    notable: boolean;
    stop: boolean;
    /** The schematic's frame round the present part. */
    shapes: number[];
  }

  /** A cell, then degrees, zoom, x and y. */
  type View = [string, number, number, number, number];
  /** Seconds; a step, a shot, a view and a look by number; x, y and degrees to the next key. */
  type Key = [number, number, number, number, number, [number, number, number] | null];

  /** An SVG element: its tag, its attributes, and its text. */
  type Shape = [string, Record<string, string | number>, string?];

  /** Shapes, each after its place in the order of drawing. */
  type Ranked = [number, number][];

  interface Schematic {
    size: [number, number];
    shapes: Shape[];
    still: number[];
    locomotive: number[];
    /** For live cells: each colour cell with its shapes when blue and when red. */
    lamps: [string, Ranked, Ranked][];
    steady: Ranked;
    /** Where a locomotive is drawn for each cell of the track, in their order. */
    dots: ([number, number] | null)[];
  }

  interface Scenario {
    name: string;
    title: string;
    description: string;
    automaton: number;
    /** Names and texts. */
    files: [string, string][];
    palette: Record<"line" | "rim" | "ink" | "track" | "arrow" | "tree" | "part", Colour> &
      Record<"unlisted" | "highlight" | "accent", Colour> & { sectors: Colour[] };
    legend: [string, string, Shape[]][];
    ways: { arrows: Glyph[]; dart: Glyph; aside: Glyph }[];
    listed?: Listed;
    recorded?: Recorded;
    /** Why it is a recording. */
    why: string;
    schematic: Schematic | null;
    start: string;
    follow: boolean;
    tour: { steps: string[]; shots: Shot[]; views: View[]; looks: Look[]; keys: Key[] };
  }
}

interface Window {
  pentagrid: object;
}
