import { stoodAt } from '../../memory/past-text.ts';
import type { ProjectModel } from '../../memory/project-model.ts';
import { describeFate } from '../../repository/history.ts';
import { type Claim, disproved, excused, holds, type ShowPath, showPathIn, silentFor, unknown } from '../claim.ts';
import { blockMentions, excuseForName, excuseForWrongCommand } from './excuses.ts';
import type { ManagerClaim, ManifestClaim, NameClaim } from './extract.ts';
import type { CommandVerdict } from './fault.ts';
import { deletionsOf, type Removal } from './removals.ts';
import type { Absence, CommandResolver } from './resolve.ts';

const NO_MANIFEST = 'no manifest was found where it runs';

export class CommandJudge {
  private readonly show: ShowPath;

  constructor(
    private readonly model: ProjectModel,
    private readonly resolver: CommandResolver,
  ) {
    this.show = showPathIn(model.project);
  }

  async onAbsentName(claim: NameClaim, absence: Absence, removal: Removal | undefined): Promise<CommandVerdict> {
    const { files } = this.resolver;
    const { manifests, doubt, elsewhere } = absence;
    const proof = removal?.mayHaveMoved ? undefined : removal;
    if (proof && (await this.stood(claim, proof.lastSeenIn))) return this.missingName(claim, absence, proof);
    if (!proof && manifests.length === 0) return unknown(claim, NO_MANIFEST);
    // `verify-all` could be a binary, but hardly while the project has a recipe of that very name.
    const isOtherTask = elsewhere && !doubt?.unseen && claim.name.text.includes('-');
    if (!proof && doubt && !isOtherTask) {
      if (doubt.notice) files.noteUnchecked(doubt.manifest, doubt.notice, 'commands');
      return unknown(claim, doubt.reason);
    }
    if (proof?.successor && blockMentions(claim, proof.successor))
      return excused(claim, 'the text also gives its new name, so it is about the change');
    const excuse = excuseForName(claim, files, proof !== undefined);
    return excuse ? excused(claim, excuse) : this.missingName(claim, absence, proof);
  }

  async onManifest(claim: ManifestClaim): Promise<CommandVerdict> {
    const { resolver, model } = this;
    if (resolver.manifestsFor(claim).length > 0) return holds(claim, 'the project has a manifest for it');
    for (const fate of await deletionsOf(model.project, resolver.placesFor(claim))) {
      const isGone = model.project.presence(model.project.absolute(fate.path)) === 'absent';
      if (isGone && (await this.stood(claim, fate.lastSeenIn)))
        return disproved(claim, `${this.show(fate.path)} was ${describeFate(fate, this.show)}`, {
          type: 'missing-manifest',
        });
    }
    return unknown(claim, NO_MANIFEST);
  }

  onBuiltIn(claim: NameClaim): CommandVerdict {
    const { name, nameKind, invocation } = claim;
    const manifest = this.resolver.resolveBuiltIn(claim);
    if (manifest === undefined) return holds(claim, "it is one of the tool's own commands");
    const [program = ''] = invocation.runner.commands.programs;
    if (blockMentions(claim, `run ${name.text}`))
      return excused(claim, 'the text also gives the command with `run`, so it compares the two');
    const excuse = excuseForWrongCommand(claim, this.resolver.files);
    if (excuse) return excused(claim, excuse);
    const reason = `${this.show(manifest)} has a ${nameKind.noun} "${name.text}", but ${invocation.runner.name} has a command of that name, which wins`;
    return disproved(claim, reason, { type: 'hidden-task', name, program });
  }

  onManager(claim: ManagerClaim): CommandVerdict {
    const resolution = this.resolver.resolveManager(claim);
    if (resolution.status !== 'rival') return silentFor(claim, resolution);
    const { manager, evidence } = resolution;
    if (blockMentions(claim, manager) || blockMentions(claim, `${manager}-lock`))
      return excused(claim, 'the text also names the package manager in use, so it compares them or offers a choice');
    const excuse = excuseForWrongCommand(claim, this.resolver.files);
    if (excuse) return excused(claim, excuse);
    const written = claim.invocation.runner.name;
    return disproved(claim, `see ${this.show(evidence)}`, { type: 'wrong-manager', written, inUse: manager });
  }

  private stood({ file, span }: Claim, commit: string): Promise<boolean> {
    return stoodAt(this.model.project, this.model.memory, file, span, commit);
  }

  private missingName(claim: NameClaim, absence: Absence, removal: Removal | undefined): CommandVerdict {
    const { name, nameKind } = claim;
    const { manifests, elsewhere } = absence;
    const sources = nameKind.reach === 'repository' ? manifests : manifests.slice(0, 1);
    return disproved(claim, this.reasonFor(claim, absence, removal), {
      type: 'missing-name',
      name,
      noun: nameKind.noun,
      defined: sources.flatMap((path) => [...this.resolver.definitionsOf(nameKind, path).listed.keys()]),
      successor: removal?.successor,
      otherNoun: elsewhere?.kind.noun,
    });
  }

  private reasonFor({ name, nameKind }: NameClaim, { manifests, elsewhere }: Absence, removal?: Removal): string {
    const what = `${nameKind.noun} "${name.text}"`;
    const when = `in ${removal?.commit ?? 'this change'}`;
    const other = elsewhere ? `; ${this.show(elsewhere.manifest)} has it as ${withArticle(elsewhere.kind.noun)}` : '';
    if (removal && !this.resolver.files.hasFile(removal.manifest))
      return `${this.show(removal.manifest)}, which defined the ${what}, was removed ${when}${other}`;
    if (removal) {
      const change = removal.successor ? `renamed to "${removal.successor}"` : 'removed';
      return `${this.show(removal.manifest)} has no ${what}: it was ${change} ${when}${other}`;
    }
    if (nameKind.reach === 'repository') return `no ${nameKind.manifests[0]} defines the ${what}`;
    const searchedOthers = manifests.length > 1 && !elsewhere ? ', nor has any other manifest' : '';
    return `${this.show(manifests[0] ?? '')} has no ${what}${searchedOthers}${other}`;
  }
}

const withArticle = (noun: string) => `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
