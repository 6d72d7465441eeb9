// The last step of Vernal's own build. Its arguments are the folders of the packages.
import path from 'node:path';
import { OWN_FOLDER } from '../folders';
import { stockShelf } from '../scaffolding/vendor';
import { shelveSettings } from '../settings/own-settings';

const folders = process.argv.slice(2);
stockShelf(folders);
shelveSettings(folders, path.join(OWN_FOLDER, '..', '..', 'docs', 'properties.md'));
