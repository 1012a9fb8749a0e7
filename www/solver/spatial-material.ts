// The `material` of a problem in three dimensions, for callers who want it checked: `{ … } satisfies VolumeMaterial`.

/** A number, or a formula. */
type Scalar = number | string;
type Triple = [Scalar, Scalar, Scalar];
type Stiffness = 0 | Scalar[][] | { E: Scalar; nu: Scalar } | { lambda: Scalar; mu: Scalar } | { K: Scalar; G: Scalar };

/** A phase whose A or C is 0 is a void. An array is 3×3 for A, and 6×6 for C. */
interface Phase {
  A?: Scalar | Scalar[][];
  C?: Stiffness;
  name?: string;
}

/** A file's bytes, or a `data:` URL. */
export type FileData = string | ArrayBuffer | ArrayBufferView;

export type SampleType = "uint8" | "int8" | "uint16" | "int16" | "uint32" | "int32" | "float32" | "float64";

export interface VolumeMaterial {
  /** A TIFF stack, a `.npy` array, an NRRD file, a zip of slices, or raw samples. */
  volume: FileData;
  /** Each voxel takes the phase whose value or colour is nearest. */
  phases: (Phase & ({ value: Scalar } | { color: string }))[];
  /** Of raw samples: how many there are along x1, which runs fastest, x2 and x3. */
  size?: Triple;
  /** Of raw samples, which are little-endian. It is `uint8` unless given, whatever array holds them. */
  type?: SampleType;
  crop?: [left: Scalar, top: Scalar, front: Scalar, width: Scalar, height: Scalar, depth: Scalar];
  /** A voxel's sides. Only their ratios matter. */
  spacing?: Triple;
  tiling?: "repeat" | "mirror";
}

/** Lengths are in periods. */
export type SolidShape = Phase & { center?: Triple } & (
    | { shape: "sphere"; radius: Scalar }
    | { shape: "box"; size: Triple; angle?: Scalar }
    | { shape: "cylinder"; radius: Scalar; axis?: 1 | 2 | 3 | Triple; length?: Scalar }
    | { shape: "region"; where: string }
  );

export interface SolidsMaterial {
  background: Scalar | Scalar[][] | Phase;
  /** Later ones lie over earlier ones. */
  shapes?: SolidShape[];
  packing?: Phase & { shape: "sphere"; count: Scalar; fraction: Scalar; seed?: Scalar; gap?: Scalar };
  origin?: "center" | "corner";
}
