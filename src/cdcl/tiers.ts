// Which glues count as low and as middling depends on the formula. As in Kissat, the bounds are those that cover half
// and nine tenths of all uses of learned clauses.

const HIGHEST_COUNTED = 127;
const COVERED = { low: 0.5, middle: 0.9 } as const;

export class Tiers {
  low = 2;
  middle = 6;
  private readonly uses = new Float64Array(HIGHEST_COUNTED + 1);

  countUse(glue: number): void {
    this.uses[Math.min(glue, HIGHEST_COUNTED)]++;
  }

  update(): void {
    const total = this.uses.reduce((sum, uses) => sum + uses);
    if (total === 0) return;
    const boundFor = (part: number): number => {
      let glue = 0;
      for (let covered = 0; covered < part * total; ) covered += this.uses[++glue];
      return glue;
    };
    this.low = boundFor(COVERED.low);
    this.middle = boundFor(COVERED.middle);
  }
}
