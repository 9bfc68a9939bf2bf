export interface Progress {
  /** What is being done, for people: "iteration 3, 120 actions changed". */
  readonly message: string;
  /** From 0 to 1, where the end is known. */
  readonly fraction?: number;
}

/** Called between steps of long work, possibly very often. It cancels the work by throwing. */
export type ProgressListener = (progress: Progress) => void;
