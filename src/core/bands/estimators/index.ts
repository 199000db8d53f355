import type { Snapshot } from '../../data/snapshot.ts';
import type { Estimator } from '../../plan/components.ts';
import type { ArmCurve } from './arm-curve.ts';
import { meanCountCurve } from './mean-count.ts';
import { survivalCurve } from './survival.ts';
import { visitMeansCurve } from './visit-means.ts';

export function armCurve(
  snapshot: Snapshot,
  endpoint: string,
  arm: number,
  estimator: Estimator = 'kaplan-meier',
): ArmCurve {
  const data = snapshot.endpoints[endpoint];
  switch (data.kind) {
    case 'time-to-event':
      return survivalCurve(snapshot, data, arm, estimator);
    case 'recurrent':
      return meanCountCurve(snapshot, data, arm);
    case 'repeated':
      return visitMeansCurve(snapshot, data, arm);
  }
}
