const MARGIN = 28;
const MIN_SCALE = 0.02;
const MAX_SCALE = 2.5;
/** Below this the labels cannot be read, and leaving them out keeps a large graph quick. */
const LEGIBLE_SCALE = 0.35;

/** Lets the wheel zoom a scene and a drag move it. */
export class Viewport {
  #x = 0;
  #y = 0;
  #scale = 1;

  constructor(
    private readonly canvas: SVGElement,
    private readonly scene: SVGGraphicsElement,
  ) {
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      const { left, top } = canvas.getBoundingClientRect();
      this.zoom(Math.exp(-event.deltaY / 400), event.clientX - left, event.clientY - top);
    };
    canvas.addEventListener('wheel', onWheel, { passive: false });
    canvas.addEventListener('dragstart', (event) => event.preventDefault());
    canvas.addEventListener('pointerdown', (event) => this.#drag(event));
    new ResizeObserver(() => this.fit()).observe(canvas);
  }

  fit(): void {
    const { width, height } = this.canvas.getBoundingClientRect();
    const box = this.scene.getBBox();
    if (width === 0 || box.width === 0) return;
    const scale = Math.max(
      MIN_SCALE,
      Math.min(1.1, (width - 2 * MARGIN) / box.width, (height - 4 * MARGIN) / box.height),
    );
    this.#move(width / 2 - (box.x + box.width / 2) * scale, height / 2 - (box.y + box.height / 2) * scale, scale);
  }

  /** The given point stays where it is. */
  zoom(factor: number, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2): void {
    const scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, this.#scale * factor));
    const ratio = scale / this.#scale;
    this.#move(x - (x - this.#x) * ratio, y - (y - this.#y) * ratio, scale);
  }

  #drag(down: PointerEvent): void {
    const [x, y] = [this.#x, this.#y];
    const ended = new AbortController();
    const { signal } = ended;
    const onMove = (event: PointerEvent): void => {
      const [dx, dy] = [event.clientX - down.clientX, event.clientY - down.clientY];
      // Capturing takes the click away from the bean under the pointer, so a tremor must not do it.
      if (Math.hypot(dx, dy) > 4) this.canvas.setPointerCapture(event.pointerId);
      if (this.canvas.hasPointerCapture(event.pointerId)) this.#move(x + dx, y + dy, this.#scale);
    };
    addEventListener('pointermove', onMove, { signal });
    for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => ended.abort(), { signal });
  }

  #move(x: number, y: number, scale: number): void {
    [this.#x, this.#y, this.#scale] = [x, y, scale];
    this.scene.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
    this.canvas.classList.toggle('far', scale < LEGIBLE_SCALE);
  }
}
