export { homeFolderOf } from './home-folder.ts';
export { PathResolver as Resolver } from './paths/resolve.ts';
