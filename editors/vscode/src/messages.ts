/** What the tree view shows. The extension sends one whenever it changes. */
export interface Page {
  sentence: string;
  caption: string;
  /** SVG, or empty. */
  picture: string;
  /** Of the picture among those fetched, from 0. */
  index: number;
  count: number;
  /** Whether the sentence may have trees beyond the count. */
  more: boolean;
}

/** What the tree view asks of the extension. */
export type Request = "ready" | "previous" | "next";
