import { without, type Problem } from "../state/problem.ts";
import appendix from "./appendix.json";
import bend from "./bend.json";
import budget from "./budget.json";
import bumps from "./bumps.json";
import cantilever from "./cantilever.json";
import checkerboard from "./checkerboard.json";
import clamped from "./clamped.json";
import composite from "./composite.json";
import elements from "./elements.json";
import fibres from "./fibres.json";
import fractions from "./fractions.json";
import graded from "./graded.json";
import gyroid from "./gyroid.json";
import hexagons from "./hexagons.json";
import honeycomb from "./honeycomb.json";
import inclusion from "./inclusion.json";
import laminate from "./laminate.json";
import lattice from "./lattice.json";
import layered from "./layered.json";
import lens from "./lens.json";
import logNormal from "./log-normal.json";
import noSeparation from "./no-separation.json";
import oblique from "./oblique.json";
import packing from "./packing.json";
import perforated from "./perforated.json";
import quasiPeriodic from "./quasi-periodic.json";
import randomCheckerboard from "./random-checkerboard.json";
import reentrant from "./reentrant.json";
import resonance from "./resonance.json";
import rod from "./rod.json";
import spheres from "./spheres.json";
import stiffening from "./stiffening.json";
import struts from "./struts.json";
import waves from "./waves.json";
import whirls from "./whirls.json";

export interface Example {
  problem: Problem;
  /** The view that it opens in. */
  view: string;
  /** The one thing that it teaches, with mathematics between dollar signs. */
  lesson: string;
  /** The entry of its coefficient that is worth seeing, if not the first. */
  picture?: string;
  /** Its title in released links and files. */
  formerTitle?: string;
}

/** By name, in the order of the gallery. */
export const examples: Record<string, Example> = {
  bumps: { problem: without(bumps, ["gamma", "mu"]), view: "cell", formerTitle: "A field of smooth, stiff bumps", lesson: "The effective matrix lies between the harmonic and the arithmetic mean." },
  rod: { problem: rod, view: "line", formerTitle: "A rod of soft and stiff pieces", lesson: "As $ε$ shrinks, the solution’s zigzag fades. Its slope keeps oscillating until $ε$ nears $ι$." },
  laminate: { problem: laminate, view: "cell", lesson: "Across layers the harmonic mean is exact; along them, the arithmetic." },
  oblique: { problem: oblique, view: "cell", lesson: "A scalar coefficient can give a matrix with off-diagonal entries." },
  whirls: { problem: whirls, view: "cell", picture: "A12", lesson: "A skew part of mean zero, like a stirring flow, raises the symmetric part." },
  fibres: { problem: fibres, view: "cell", lesson: "Where conducting fibres nearly touch, the flux crowds into the gaps." },
  honeycomb: { problem: honeycomb, view: "cell", lesson: "A pore is a phase with a small $A$, whose value hardly matters." },
  checkerboard: { problem: checkerboard, view: "limit", lesson: "Two bounds close in on the geometric mean, slowly at a high contrast." },
  inclusion: { problem: inclusion, view: "limit", lesson: "Corners converge slowly: the higher the contrast $k$, the less a finer $h$ gains." },
  budget: { problem: budget, view: "limit", lesson: "The mesh, the cell, the slow variable and the regime each add their part." },
  fractions: { problem: fractions, view: "sweep", lesson: "Discs stay between Hashin and Shtrikman’s bounds, and close to Maxwell Garnett’s estimate until they crowd." },
  lattice: { problem: lattice, view: "size-effect", formerTitle: "A lattice that stiffens as it shrinks", lesson: "As $μ = ι/ε$ grows, the matrix climbs to the mean of $A$. For $γ < 1$, shrinking $ε$ does that too." },
  graded: { problem: graded, view: "macro", picture: "A12", lesson: "A slow variable gives each vertex a cell of its own." },
  lens: { problem: lens, view: "macro", lesson: "Layers that grow stronger towards the centre turn the flow aside." },
  perforated: { problem: perforated, view: "macro", lesson: "Sizes that depend on $x$ make a graded structure." },
  bend: { problem: bend, view: "macro", lesson: "Values on two sides, no flux elsewhere: what enters, leaves." },
  clamped: { problem: clamped, view: "compare", lesson: "The true solution leaves the edge with no slope, which $u_H$ cannot follow." },
  composite: { problem: composite, view: "limit", lesson: "Stiff fibres in a soft matrix stay near the lower bound, where Mori and Tanaka put them, until they crowd." },
  hexagons: { problem: hexagons, view: "cell", lesson: "Thin walls bend, so the moduli go with $t^3$, as Gibson and Ashby’s formulas say. Thick walls are softer than that." },
  reentrant: { problem: reentrant, view: "cell", lesson: "Once the walls lean inwards, Poisson’s ratio is negative: a pull makes the sheet wider." },
  stiffening: { problem: stiffening, view: "cell", lesson: "At a fixed $ι$, a smaller $ε$ gives a stiffer lattice, most of all in shear. Size effect has the whole curve." },
  cantilever: { problem: cantilever, view: "macro", lesson: "The same material bends less if the holes are moved from the faces to the middle." },
  layered: { problem: layered, view: "study", lesson: "The cell’s error falls like $ε/δ$, unless $γ < 1$." },
  resonance: { problem: resonance, view: "study", lesson: "Weighted averaging tames the error of a cell that cuts a period." },
  elements: { problem: elements, view: "study", lesson: "Four very different elements share the theorem’s rate, $h^2$." },
  packing: { problem: packing, view: "study", lesson: "With more fibres in the cell, the spread falls and the means draw together." },
  appendix: { problem: appendix, view: "study", lesson: "As $γ$ grows, an unresolved layer cuts the rate in energy to ½." },
  "quasi-periodic": { problem: quasiPeriodic, view: "study", lesson: "No cell holds whole periods of both waves, so plain averaging errs like $ε/δ$. Once $δ$ is a few $ε$, weighted averaging wins." },
  "random-checkerboard": { problem: randomCheckerboard, view: "cell", lesson: "Each sample has a matrix of its own. Larger cells scatter less, about the geometric mean of 1 and $k$." },
  "log-normal": { problem: logNormal, view: "cell", lesson: "As sigma grows, the two means part. The matrices of all samples scatter about the geometric mean, 1." },
  "no-separation": { problem: noSeparation, view: "compare", lesson: "With waves of every length, no cell holds them all. Still $u_H$ follows $u^ε$, and more closely with larger cells." },
  gyroid: { problem: gyroid, view: "cell", lesson: "The sheet conducts alike in every direction. A thin one has a tortuosity near 3/2, and a thicker one less." },
  struts: { problem: struts, view: "cell", lesson: "A pull stretches the struts, but a shear bends them. The thinner they are, the further $G$ falls below $E$." },
  spheres: { problem: spheres, view: "cell", lesson: "Conducting spheres that keep apart stay just above Hashin and Shtrikman’s lower bound, and far below the mean." },
  waves: { problem: waves, view: "size-effect", lesson: "In three dimensions too, the matrix climbs from the classical one to the mean of $A$ as $ι/ε$ grows." },
};

/** The files as tags name them. The gallery shows the bumps without their fourth-order term, as a newcomer first meets them. */
export const presets: Record<string, Problem> = { ...Object.fromEntries(Object.entries(examples).map(([name, { problem }]) => [name, problem])), bumps };
