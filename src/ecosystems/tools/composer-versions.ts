import { dependenciesIn, readJson, tableAt } from '../shared/data.ts';
import { pinned } from '../shared/pins.ts';
import { composerRange } from '../shared/ranges.ts';
import type { VersionSupport } from '../version-support.ts';

export const composerVersions: VersionSupport = {
  manifests: ['composer.json'],
  readDependencies(files, manifest) {
    const data = readJson(files, manifest);
    const required = ['require', 'require-dev'].flatMap((key) => dependenciesIn(tableAt(data, key)));
    return [
      ...required.flatMap((dependency) => {
        const [vendor, name] = dependency.name.split('/');
        // Prose calls `phpunit/phpunit` PHPUnit.
        return name && name === vendor ? [dependency, { ...dependency, name }] : dependency;
      }),
      ...pinned('php', tableAt(data, 'config', 'platform').php),
    ];
  },
  readRange: composerRange,
  runtime: 'php',
  minorCountsFor: ['php'],
  products: { PHP: 'php', Laravel: 'laravel/framework', Symfony: 'symfony/framework-bundle', Pest: 'pestphp/pest' },
};
