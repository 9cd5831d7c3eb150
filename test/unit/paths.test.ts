import { expect, test } from 'vitest';
import { personalPlaces } from '../../src/loading/launch.ts';
import { Tree } from '../../src/tree/tree.ts';
import { below, fromNative, lineage, relative, resolve } from '../../src/util/paths.ts';

test('Windows paths keep their drive or share', () => {
  expect(fromNative('c:\\Users\\me', '\\')).toBe('C:/Users/me');
  expect(lineage('C:/a/b')).toEqual(['C:/', 'C:/a', 'C:/a/b']);
  expect(lineage('//server/share/a')).toEqual(['//server/share/', '//server/share/a']);
  expect(resolve('C:/a/b', '../../../x.md')).toBe('C:/x.md');
  expect(resolve('C:/a', '/x.md')).toBe('C:/x.md');
  expect(resolve('C:/a', 'D:/x.md')).toBe('D:/x.md');
  expect(relative('C:/a/b', 'C:/a/c')).toBe('../c');
  expect(relative('C:/a', 'D:/a')).toBe('D:/a');
  expect(below('/a/b', '/a/bc')).toBeUndefined();
});

test('each system has its own managed folder and home', () => {
  expect(personalPlaces({ USERPROFILE: 'C:\\Users\\me' }, 'C:/p', 'win32')).toMatchObject({
    configFolder: 'C:/Users/me/.claude',
    managedFolder: 'C:/Program Files/ClaudeCode',
  });
  expect(personalPlaces({ HOME: '/Users/me' }, '/p', 'darwin').managedFolder).toBe(
    '/Library/Application Support/ClaudeCode',
  );
});

test('links are followed one part at a time', () => {
  const links = { 'C:/p/in': 'deep/er', 'C:/p/up': 'in/../f', 'C:/p/a': 'b', 'C:/p/b': 'a' };
  const kind = (path) =>
    path in links ? 'link' : path === 'C:/p/deep/f' ? 'file' : 'C:/p/deep/er'.startsWith(path) ? 'folder' : undefined;
  const tree = new Tree({ kind, linkTarget: (path) => links[path] });
  expect(tree.locate('C:/p/up')).toEqual({ kind: 'file', realPath: 'C:/p/deep/f' });
  expect(tree.locate('C:/p/a/x').kind).toBe('loop');
  expect(tree.locate('C:/p/in/none').kind).toBe('missing');
});
