import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** A ref for a chart's host, and that element's size in pixels. */
export function useSize(): [RefObject<HTMLDivElement | null>, { width: number; height: number }] {
  const host = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 300, height: 150 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize(contentRect));
    observer.observe(host.current as HTMLElement);
    return () => observer.disconnect();
  }, []);
  return [host, size];
}

/** A line of a chart, with its name. */
export function Key({
  name,
  figure,
  ...line
}: {
  name: string;
  figure?: string;
  class: string;
  stroke?: string;
}): VNode {
  return (
    <li>
      <svg viewBox="0 0 20 4" aria-hidden="true">
        <path d="M0 2h20" {...line} />
      </svg>
      <span class="name">{name}</span>
      {figure && <span class="figure">{figure}</span>}
    </li>
  );
}
