import type { ArmCurve } from '../bands/arm-curve.ts';
import type { Estimator } from '../plan/components.ts';
import { meanCountCurve } from './recurrent/curve.ts';
import { visitMeansCurve } from './repeated/curve.ts';
import type { Snapshot } from './snapshot.ts';
import { survivalCurve } from './time-to-event/curve.ts';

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
