import type { Conjunction } from "./conjunction.ts";
import type { Constellation } from "./constellation.ts";
import type { DesignAtEpoch } from "./design.ts";
import type { ElementSet, MeanOrbit } from "./element-set.ts";
import type { Excerpt } from "./excerpt.ts";
import type { FleetLoop } from "./fleet-loop.ts";
import type { BulkPropagation } from "./sgp4-propagator.ts";
import type { TableSegment } from "./table-segment.ts";

/** All that the product knows of where its orbits come from. Making one is cheap: the methods do the work. */
export interface OrbitSource<Cut = unknown> {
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
  /** The loops as a config gives them, if they come from no design. */
  readonly fleetLoops?: readonly FleetLoop[];
  /** The SGP4 elements that give exactly these orbits at a time, if any do. */
  readonly elementSetsAt?: (timeMs: number) => readonly ElementSet[];
  /** The element sets that were read from a user's file, if any were. */
  readonly importedSets?: readonly ElementSet[];
  /** How far from their epochs those sets are still trusted. */
  readonly staleAfterDays?: number;
  /** If the orbits are ephemerides: when each ends, and how long before a satellite loses its state that is warned of. */
  readonly tables?: {
    readonly satellites: readonly {
      readonly id: string;
      readonly objectId?: string | undefined;
      readonly endMs: number;
      readonly segments: readonly TableSegment[];
    }[];
    readonly warnAheadMs: number;
  };
  /** For orbits that are too long to send to a client: the same orbits, for a few days only. */
  readonly cut?: (excerpt: Excerpt) => Cut;
  /** Which days these orbits are, if they have been cut. */
  readonly excerpt?: Excerpt | undefined;
  /** `bulk` speeds up `statesAt` under SGP4. */
  constellation(bulk?: BulkPropagation): Constellation;
  /** In the order of the constellation's satellites. */
  meanOrbits(): MeanOrbit[];
  /** The closest approach in the first `CHECKED_DAYS`, if the source has a quicker way to it than a new search. */
  checkedApproach?(): Conjunction | undefined;
}
