/** Browsers cut an element's height at some 17 million pixels, or less when zoomed in. A million rows need more. */
const MAX_SCROLL_HEIGHT = 4_000_000;

/** Maps a scroll bar of limited length onto content of any height. An offset counts pixels of content. */
export class ScrollRange {
  /** How much higher than the viewport the scrolled element is made. */
  readonly scrollable: number;
  readonly maxOffset: number;

  constructor(contentHeight: number, viewportHeight: number) {
    this.maxOffset = Math.max(0, contentHeight - viewportHeight);
    this.scrollable = Math.min(this.maxOffset, MAX_SCROLL_HEIGHT);
  }

  get isScaled(): boolean {
    return this.scrollable < this.maxOffset;
  }

  clamp(offset: number): number {
    return Math.max(0, Math.min(this.maxOffset, offset));
  }

  offsetAt(scrollTop: number): number {
    // Browsers round the position, which must not keep the last row out of reach.
    if (scrollTop > 0 && scrollTop >= this.scrollable - 1) return this.maxOffset;
    return this.clamp(this.isScaled ? (scrollTop * this.maxOffset) / this.scrollable : scrollTop);
  }

  scrollTopAt(offset: number): number {
    return this.isScaled ? (offset * this.scrollable) / this.maxOffset : offset;
  }
}
