/** What each signature means. It is shown before signing, and kept with the signature. */
export const MEANINGS = {
  lock: 'I approve this plan and fix it for the trial.',
  declare: "I chose this without the coming look's responses, and any domain from enrolment alone.",
  look: 'I take this look with these data.',
  decide: "I record this as the board's recommendation.",
  report: 'I issue this report.',
};
