/** Moves and scales a picture within its frame, by dragging, pinching, the wheel and the keyboard. */

const [LEAST_SCALE, READABLE_SCALE, MOST_SCALE] = [0.05, 0.7, 4];
/** A pointer that moves fewer pixels than this clicks. */
const DRAG = 5;
const KEY_STEP = 60;
const ZOOM_STEP = 1.3;

interface Point {
  readonly x: number;
  readonly y: number;
}

export class PanZoom {
  private x = 0;
  private y = 0;
  private scale = 1;
  private readonly pointers = new Map<number, Point>();
  private travelled = 0;

  constructor(
    private readonly frame: HTMLElement,
    private readonly content: HTMLElement,
  ) {
    frame.addEventListener("pointerdown", (event) => {
      if (this.pointers.size === 0) this.travelled = 0;
      if (event.button === 0) this.pointers.set(event.pointerId, this.pointOf(event));
    });
    frame.addEventListener("pointermove", (event) => this.drag(event));
    for (const end of ["pointerup", "pointercancel", "pointerleave"] as const)
      frame.addEventListener(end, ({ pointerId }) => this.pointers.delete(pointerId));
    frame.addEventListener("click", (event) => this.travelled >= DRAG && event.stopPropagation(), { capture: true });
    frame.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 16 * event.deltaY;
        this.zoomAt(this.pointOf(event), Math.exp(-pixels / (event.ctrlKey ? 100 : 500)));
      },
      { passive: false },
    );
    const keys: Record<string, () => void> = {
      ArrowLeft: () => this.pan(KEY_STEP, 0),
      ArrowRight: () => this.pan(-KEY_STEP, 0),
      ArrowUp: () => this.pan(0, KEY_STEP),
      ArrowDown: () => this.pan(0, -KEY_STEP),
      "+": () => this.zoom(1),
      "-": () => this.zoom(-1),
      "0": () => this.fit(),
    };
    frame.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || !Object.hasOwn(keys, event.key)) return;
      event.preventDefault();
      keys[event.key]();
    });
  }

  zoom(steps: number): void {
    this.zoomAt({ x: this.frame.clientWidth / 2, y: this.frame.clientHeight / 2 }, ZOOM_STEP ** steps);
  }

  /** Shows all of the picture, at no more than its own size. */
  fit(): void {
    const { clientWidth, clientHeight } = this.frame;
    const { offsetWidth, offsetHeight } = this.content;
    this.scale = Math.min(1, clientWidth / offsetWidth, clientHeight / offsetHeight);
    [this.x, this.y] = [(clientWidth - offsetWidth * this.scale) / 2, (clientHeight - offsetHeight * this.scale) / 2];
    this.pan(0, 0);
  }

  /** Shows all of the picture if its text stays readable, and otherwise the surroundings of the element. */
  start(element: Element | undefined): void {
    this.fit();
    if (!element || this.scale >= READABLE_SCALE) return;
    this.zoomAt({ x: 0, y: 0 }, READABLE_SCALE / this.scale);
    this.centre(element);
    const within = (offset: number, room: number): number =>
      room > 0 ? room / 2 : Math.min(0, Math.max(room, offset));
    this.x = within(this.x, this.frame.clientWidth - this.content.offsetWidth * this.scale);
    this.y = within(this.y, this.frame.clientHeight - this.content.offsetHeight * this.scale);
    this.pan(0, 0);
  }

  /** Centres the element, unless some of it is in sight. */
  bringIntoView(element: Element): void {
    const [frame, box] = [this.frame.getBoundingClientRect(), element.getBoundingClientRect()];
    if (box.right > frame.left && box.left < frame.right && box.bottom > frame.top && box.top < frame.bottom) return;
    this.centre(element);
  }

  private centre(element: Element): void {
    const [frame, box] = [this.frame.getBoundingClientRect(), element.getBoundingClientRect()];
    this.pan(
      (frame.left + frame.right - box.left - box.right) / 2,
      (frame.top + frame.bottom - box.top - box.bottom) / 2,
    );
  }

  private pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.frame.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  private drag(event: PointerEvent): void {
    const [from, to] = [this.pointers.get(event.pointerId), this.pointOf(event)];
    if (!from) return;
    const other = [...this.pointers.values()].find((point) => point !== from);
    const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
    this.pointers.set(event.pointerId, to);
    this.travelled += distance(from, to);
    // Capturing at once would take the click from the element under the pointer.
    if (this.travelled >= DRAG) this.frame.setPointerCapture(event.pointerId);
    if (other) this.zoomAt(other, distance(to, other) / Math.max(1, distance(from, other)));
    else this.pan(to.x - from.x, to.y - from.y);
  }

  private zoomAt({ x, y }: Point, factor: number): void {
    const scale = Math.min(MOST_SCALE, Math.max(LEAST_SCALE, this.scale * factor));
    const growth = scale / this.scale - 1;
    this.scale = scale;
    this.pan((this.x - x) * growth, (this.y - y) * growth);
  }

  private pan(right: number, down: number): void {
    this.x += right;
    this.y += down;
    this.content.style.transform = `translate(${this.x}px, ${this.y}px) scale(${this.scale})`;
  }
}
