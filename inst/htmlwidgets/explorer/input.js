// Mouse, touch and keyboard, as gestures.
"use strict";
var mtpga = mtpga || {};

mtpga.input = (() => {
  /** A press that moves is a drag, and one that does not is a click. `hover`
   * gets null when the pointer leaves; `reach` is how near counts as on.
   * A finger that moves up or down scrolls the page, unless it `grabs` a handle.
   * @param {HTMLElement | SVGElement} element
   * @param {{hover: (at: Pair | null, reach: number) => void,
   *   click: (at: Pair, reach: number) => void,
   *   drag?: (at: Pair, by: Pair) => void,
   *   grabs?: (at: Pair) => boolean}} on */
  function pointer(element, on) {
    const target = /** @type {HTMLElement} */ (element);
    /** @type {Pair | null} */
    let last = null;
    let isDragging = false, mayScroll = false;
    /** @param {PointerEvent} event @returns {Pair} */
    const place = ({ clientX, clientY }) => {
      // Slides scale their content, so screen pixels may not be the element's.
      const { left, top, width } = element.getBoundingClientRect();
      const zoom = element.clientWidth / width;
      return [(clientX - left) * zoom, (clientY - top) * zoom];
    };
    /** @param {PointerEvent} event */
    const reach = (event) => event.pointerType === "touch" ? 18 : 10;

    target.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || !event.isPrimary) return;
      element.setPointerCapture(event.pointerId);
      last = place(event);
      isDragging = false;
      mayScroll = event.pointerType === "touch" && !on.grabs?.(last);
    });
    if (on.grabs) {
      target.addEventListener("touchstart", (event) => {
        if (last && !mayScroll && event.cancelable) event.preventDefault();
      }, { passive: false });
    }
    target.addEventListener("pointermove", (event) => {
      if (!event.isPrimary) return;
      const at = place(event);
      if (!last) return on.hover(event.pointerType === "touch" ? null : at, reach(event));
      /** @type {Pair} */
      const by = [at[0] - last[0], at[1] - last[1]];
      if (!isDragging && Math.hypot(...by) < reach(event) / 3) return;
      if (!isDragging && mayScroll && Math.abs(by[1]) > Math.abs(by[0])) {
        last = null;
        return;
      }
      isDragging = true;
      last = at;
      on.hover(null, 0);
      on.drag?.(at, by);
    });
    target.addEventListener("pointerup", (event) => {
      if (last && !isDragging) on.click(place(event), reach(event));
      last = null;
    });
    target.addEventListener("pointercancel", () => { last = null; });
    target.addEventListener("pointerleave", () => on.hover(null, 0));
  }

  /** @param {HTMLElement | SVGElement} element
   * @param {Record<string, (size: number) => void>} actions By key. Shift makes
   * a step five times the size. */
  function keys(element, actions) {
    const target = /** @type {HTMLElement} */ (element);
    target.tabIndex = 0;
    target.addEventListener("keydown", (event) => {
      const action = actions[event.key];
      if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      event.stopPropagation();
      action(event.shiftKey ? 5 : 1);
    });
  }

  /** Actions for the arrow keys, as steps on the screen.
   * @param {(by: Pair) => void} step
   * @returns {Record<string, (size: number) => void>} */
  const arrows = (step) => ({
    ArrowLeft: (size) => step([-size, 0]),
    ArrowRight: (size) => step([size, 0]),
    ArrowUp: (size) => step([0, -size]),
    ArrowDown: (size) => step([0, size]),
  });

  /** The position of the nearest point within reach, or -1.
   * @param {Pair[]} points @param {Pair | null} at @param {number} reach
   * @param {(i: number) => number} radius */
  function nearest(points, at, reach, radius = () => 0) {
    let best = -1, least = reach;
    points.forEach(([x, y], i) => {
      const distance = at ? Math.hypot(x - at[0], y - at[1]) - radius(i) : Infinity;
      if (distance < least) [best, least] = [i, distance];
    });
    return best;
  }

  /** The point of a segment that is nearest to `at`.
   * @param {Pair} from @param {Pair} to @param {Pair} at @returns {Pair} */
  function foot([x, y], to, at) {
    const dx = to[0] - x, dy = to[1] - y;
    const along = ((at[0] - x) * dx + (at[1] - y) * dy) / (dx * dx + dy * dy || 1);
    const share = mtpga.data.clamp(along, 0, 1);
    return [x + share * dx, y + share * dy];
  }

  return { pointer, keys, arrows, nearest, foot };
})();
