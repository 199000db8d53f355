/** What each signature means. It is shown before signing, and kept with the signature. */
export const MEANINGS = {
  lock: 'I approve this plan and fix it for the trial.',
  declare: "I chose this without the coming look's responses, and any domain from enrolment alone.",
  look: 'I take this look with these data.',
  decide: "I record this as the board's recommendation.",
  amend: 'I approve this amendment to the plan.',
  correct: 'I repeat this look with corrected data.',
  review: 'I hold this safety review with these data.',
  report: 'I issue this report.',
  letter: "As chair, I send the board's recommendation.",
  countersign: 'I have reviewed and approve this report.',
  archive: 'I export the unblinded archive.',
  own: 'I change my own credentials.',
  close: 'I close this trial.',
  people: 'I authorise this change of access.',
  trailReview: 'I have reviewed the trail up to this entry.',
  clock: "I confirm that this computer's clock is now right.",
};
