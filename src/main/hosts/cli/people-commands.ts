import { type Command, Option } from 'commander';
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
import { answer, blocksText } from './terminal.ts';

const listUsers = (options: CommonOptions, { users, table }: Responses['users']) =>
  answer(options, users, blocksText([table]));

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

  trialCommand(program, 'revoke', "end a user's access")
    .argument('<user>', 'their user name')
    .action((file: string, user: string, options: CommonOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        await call('revoke', { user, passphrase });
        listUsers(options, await call('users', {}));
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
    .argument('<file>', 'a PKCS #12 file; its password comes from a prompt or DSMB_CERTIFICATE_PASSWORD')
    .action((file: string, path: string, options: CommonOptions) =>
      inTrial(file, options, async ({ call, passphrase }) => {
        const certificate = upload(path);
        await call('importCertificate', {
          certificate,
          password: await ask('DSMB_CERTIFICATE_PASSWORD', "The file's password:", 'secret'),
          passphrase,
        });
        listUsers(options, await call('users', {}));
      }),
    );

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
