import {
  BufferGeometry,
  CanvasTexture,
  Fog,
  Group,
  Line,
  LineBasicMaterial,
  Mesh,
  MeshBasicMaterial,
  PerspectiveCamera,
  Scene,
  SphereGeometry,
  SRGBColorSpace,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { clearanceKmOf } from "../../../../../shared/analysis/links.ts";
import { EQUATORIAL_RADIUS_KM } from "../../../../../shared/orbit/earth.ts";
import { RAD_PER_DEG, type Vector } from "../../../../../shared/orbit/vector.ts";
import type { Point } from "../../../canvas/labels.ts";
import type { Pen } from "../../../canvas/pen.ts";
import type { Size } from "../../../controls/use-size.ts";

const FIELD_OF_VIEW_DEG = 28;
const POLE = new Vector3(0, 0, 1);

export interface Polyline {
  readonly points: readonly Vector[];
  readonly colour: string;
}

/** The Earth and the long lines round it, in WebGL. Units are km, and z is north. */
export class GlobeRenderer {
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #camera = new PerspectiveCamera(FIELD_OF_VIEW_DEG, 1, 1000, 1e7);
  readonly #controls: OrbitControls;
  readonly #earth = new Mesh(new SphereGeometry(EQUATORIAL_RADIUS_KM, 64, 32), new MeshBasicMaterial());
  readonly #lines = new Group();
  readonly #fog = new Fog(0);
  readonly #reachKm: number;
  #size: Size | undefined;

  /** `reachKm` is the radius that has to fit. `moved` is called when the user turns or zooms the view. */
  constructor(
    canvas: HTMLCanvasElement,
    handle: HTMLElement,
    reachKm: number,
    lonDeg: number,
    moved: () => void,
  ) {
    this.#renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.#reachKm = reachKm;
    this.#earth.geometry.rotateX(Math.PI / 2);
    this.#earth.material.fog = false;
    this.#scene.add(this.#earth, this.#lines);
    this.#scene.fog = this.#fog;
    const awayKm = reachKm / Math.sin((FIELD_OF_VIEW_DEG / 2) * RAD_PER_DEG);
    this.#camera.up.copy(POLE);
    this.#camera.position
      .set(1, 0, 0.3)
      .setLength(awayKm)
      .applyAxisAngle(POLE, lonDeg * RAD_PER_DEG);
    this.#controls = new OrbitControls(this.#camera, handle);
    Object.assign(this.#controls, {
      enablePan: false,
      minDistance: 4 * EQUATORIAL_RADIUS_KM,
      maxDistance: 2 * awayKm,
    });
    this.#controls.addEventListener("change", moved);
  }

  setAppearance(pen: Pen, land: HTMLCanvasElement): void {
    const { size } = pen;
    this.#size = size;
    this.#renderer.setPixelRatio(devicePixelRatio);
    this.#renderer.setSize(size.widthPx, size.heightPx, false);
    this.#camera.aspect = size.widthPx / size.heightPx;
    this.#camera.updateProjectionMatrix();
    this.#fog.color.set(pen.cssOf("panel"));
    const { material } = this.#earth;
    material.map?.dispose();
    material.map = Object.assign(new CanvasTexture(land), { colorSpace: SRGBColorSpace });
    material.needsUpdate = true;
  }

  setLines(lines: readonly Polyline[]): void {
    for (const line of this.#lines.children as Line<BufferGeometry, LineBasicMaterial>[]) {
      line.geometry.dispose();
      line.material.dispose();
    }
    this.#lines.clear();
    for (const { points, colour } of lines) {
      const geometry = new BufferGeometry().setFromPoints(points.map(({ x, y, z }) => new Vector3(x, y, z)));
      this.#lines.add(new Line(geometry, new LineBasicMaterial({ color: colour })));
    }
  }

  /** Keeps the same side of the Earth in view when the frame changes under the camera. */
  turnCamera(angleRad: number): void {
    this.#camera.position.applyAxisAngle(POLE, angleRad);
    this.#camera.lookAt(0, 0, 0);
  }

  render(earthAngleRad: number, linesAngleRad: number): void {
    this.#earth.rotation.z = earthAngleRad;
    this.#lines.rotation.z = linesAngleRad;
    // The far side fades, which is all that tells it from the near one.
    const awayKm = this.#camera.position.length();
    Object.assign(this.#fog, { near: awayKm - this.#reachKm, far: awayKm + 1.6 * this.#reachKm });
    this.#renderer.render(this.#scene, this.#camera);
  }

  /** Where an Earth-fixed position was last drawn. Undefined if the Earth hides it, or it is behind the camera. */
  pointOf({ x, y, z }: Vector): Point | undefined {
    const position = new Vector3(x, y, z).applyAxisAngle(POLE, this.#earth.rotation.z);
    const heightKm = position.length() - EQUATORIAL_RADIUS_KM;
    const hidden = clearanceKmOf(this.#camera.position, position) < Math.min(0, heightKm - 1);
    position.project(this.#camera);
    if (hidden || !this.#size || Math.abs(position.z) > 1) return undefined;
    return {
      x: ((1 + position.x) * this.#size.widthPx) / 2,
      y: ((1 - position.y) * this.#size.heightPx) / 2,
    };
  }

  dispose(): void {
    this.setLines([]);
    this.#controls.dispose();
    this.#earth.geometry.dispose();
    this.#earth.material.map?.dispose();
    this.#earth.material.dispose();
    this.#renderer.dispose();
    // A browser allows only a few contexts, and frees them late.
    this.#renderer.forceContextLoss();
  }
}
