import { type Command, Option } from 'commander';
import { badInput } from '../../../core/base/errors.ts';
import { fold } from '../../../core/data/table.ts';
import { type Role, ROLES } from '../../../core/rules/roles.ts';
import type { Responses } from '../../../core/service/api.ts';
import {
  answerWithRecoveryKey,
  askNewcomer,
  type CommonOptions,
  inTrial,
  type NewcomerOptions,
  trialCommand,
  upload,
  withDesk,
  withNames,
} from './context.ts';
import { ask } from './prompts.ts';
import { answer, blocksText, tell, warn } from './terminal.ts';

function listUsers(options: CommonOptions, { users, table, warning }: Responses['users']): void {
  if (warning) warn(warning);
  answer(options, users, blocksText([table]));
}

const KEYS_REPLACED = `Later records have a new data key, and the old recovery key no longer opens this file.
Keep the new one sealed, apart from the trial file. Make a new backup: earlier ones keep the old keys and users.`;

const newKeyText = (key: string) => `New recovery key, shown only now: ${key}\n${KEYS_REPLACED}`;

export function addPeopleCommands(program: Command): void {
  trialCommand(program, 'users', "list the users, with their certificates' fingerprints").action(
    (file: string, options: CommonOptions) =>
      inTrial(file, options, async ({ call }) => listUsers(options, await call('users', {}))),
  );

  withNames(trialCommand(program, 'enrol', 'enrol a user, who types their own passphrase (or DSMB_NEW_PASSPHRASE)'))
    .argument('<user>', 'their user name')
    .addOption(new Option('--role <role>', 'their role').choices(ROLES).makeOptionMandatory())
    .option('--chair', "make a board member the board's chair")
    .action((file: string, user: string, options: NewcomerOptions & { role: Role; chair?: boolean }) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { name, organisation, role, chair } = options;
        const newcomer = {
          user,
          name,
          organisation,
          passphrase: await ask('DSMB_NEW_PASSPHRASE', `${user}, choose a passphrase:`, 'new secret'),
        };
        await call('enrol', { newcomer, role, chair, passphrase });
        listUsers(options, await call('users', {}));
      }),
    );

  trialCommand(program, 'revoke', "end a user's access, and replace the data key and the recovery key")
    .argument('<user>', 'their user name')
    .action((file: string, user: string, options: CommonOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const { recoveryKey } = await call('revoke', { user, passphrase });
        const { users, table } = await call('users', {});
        // The JSON is a list of users, so the key goes with the one whose leaving replaced it.
        const listed = users.map((own) => (fold(own.user) === fold(user) ? { ...own, recoveryKey } : own));
        answer(options, listed, `${blocksText([table])}\n\n${newKeyText(recoveryKey)}`);
        if (options.json) tell(newKeyText('see "recoveryKey" in the JSON.'));
      }),
    );

  trialCommand(program, 'rekey', 'replace the data key and the recovery key').action(
    (file: string, options: CommonOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const replaced = await call('replaceKeys', { passphrase });
        answer(options, replaced, newKeyText(replaced.recoveryKey));
      }),
  );

  trialCommand(program, 'passphrase', 'change your own passphrase (to DSMB_NEW_PASSPHRASE, if it is set)').action(
    (file: string, options: CommonOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        await call('changePassphrase', {
          passphrase,
          newPassphrase: await ask('DSMB_NEW_PASSPHRASE', 'New passphrase:', 'new secret'),
        });
        answer(options, {}, 'Your passphrase has been changed.');
      }),
  );

  trialCommand(program, 'certificate', "sign your reports with your institution's certificate")
    .argument('[file]', 'a PKCS #12 file; its password comes from a prompt or DSMB_CERTIFICATE_PASSWORD')
    .option('--self-signed', 'make a new self-signed certificate instead')
    .action((file: string, path: string | undefined, options: CommonOptions & { selfSigned?: boolean }) => {
      if ((path === undefined) !== Boolean(options.selfSigned))
        throw badInput('Give either a PKCS #12 file or --self-signed.');
      return inTrial(file, options, async ({ call, passphrase }) => {
        if (path === undefined) await call('makeCertificate', { passphrase });
        else
          await call('importCertificate', {
            certificate: upload(path),
            password: await ask('DSMB_CERTIFICATE_PASSWORD', "The file's password:", 'secret'),
            passphrase,
          });
        listUsers(options, await call('users', {}));
      });
    });

  withNames(
    trialCommand(program, 'recover', 'become a new statistician, with the recovery key (or DSMB_RECOVERY_KEY)'),
  ).action((file: string, options: NewcomerOptions) =>
    withDesk(options, async (call) => {
      const recoveryKey = await ask('DSMB_RECOVERY_KEY', 'Recovery key:', 'secret');
      answerWithRecoveryKey(
        options,
        await call('recover', { file, recoveryKey, statistician: await askNewcomer(options) }),
        'You are enrolled, and the old recovery key is spent.',
      );
    }),
  );
}
