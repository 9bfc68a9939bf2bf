import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The size of an element, scroll bars included, so that their coming and going changes nothing. 0 until it is known. */
export function useSize<T extends HTMLElement>(): [RefObject<T | null>, Size] {
  const element = useRef<T>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const measured = element.current!;
    const measure = (): void => setSize({ width: measured.offsetWidth, height: measured.offsetHeight });
    const observer = new ResizeObserver(() => measured.offsetWidth > 0 && measure());
    observer.observe(measured, { box: 'border-box' });
    measure();
    return () => observer.disconnect();
  }, []);
  return [element, size];
}
