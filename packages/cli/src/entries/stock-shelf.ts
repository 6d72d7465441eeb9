// The last step of Vernal's own build. Its arguments are the folders of the packages.
import { stockShelf } from '../scaffolding/vendor';

stockShelf(process.argv.slice(2));
