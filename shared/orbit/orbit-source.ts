import type { Conjunction } from "./conjunction.ts";
import type { Constellation } from "./constellation.ts";
import type { DesignAtEpoch } from "./design.ts";
import type { ElementSet, MeanOrbit } from "./element-set.ts";
import type { BulkPropagation } from "./sgp4-propagator.ts";

/** All that the product knows of where its orbits come from. Making one is cheap: the methods do the work. */
export interface OrbitSource {
  /** What moves the satellites, as reports name it, such as "SGP4". */
  readonly model: string;
  /** Whether every ground track repeats exactly, so that one round shows all time. */
  readonly repeatsExactly: boolean;
  /**
   * Whether a pass may begin or end at the equator, as it does when no partner takes over. The satellite then
   * transmits for the part that is clear of the GSO arc. Otherwise a pass is allowed or refused whole.
   */
  readonly passesReachEquator: boolean;
  /** The design that the satellites follow, if they follow one. */
  readonly design?: DesignAtEpoch;
  /** The SGP4 elements that give exactly these orbits, if any do. */
  readonly elementSets?: readonly ElementSet[];
  /** The element sets that were read from a user's file, if any were. */
  readonly importedSets?: readonly ElementSet[];
  /** How far from their epochs those sets are still trusted. */
  readonly staleAfterDays?: number;
  /** `bulk` speeds up `statesAt` under SGP4. */
  constellation(bulk?: BulkPropagation): Constellation;
  /** In the order of the constellation's satellites. */
  meanOrbits(): MeanOrbit[];
  /** The closest approach in the first `CHECKED_DAYS`, if the source has a quicker way to it than a new search. */
  checkedApproach?(): Conjunction | undefined;
}
