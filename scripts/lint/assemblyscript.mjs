// AssemblyScript puts decorators such as `@inline` on functions, which TypeScript's parsers refuse. Both tools
// are shown each one as a comment of the same length, so that every position stays true. Prettier copies a line
// comment from the original text, so the decorator comes out as it went in.
import { parsers as prettierParsers } from 'prettier/plugins/typescript';

const DECORATOR = /^(\s*)@\w(?=\w*(\(.*\))?$)/gm;
const DECORATOR_BEFORE_CODE = /^(\s*@\w+(\(.*?\))?) (?=\w)/gm;

export const maskDecorators = (source) => source.replace(DECORATOR, '$1//');

/** Makes this module a Prettier plugin. */
export const parsers = {
  assemblyscript: {
    ...prettierParsers.typescript,
    preprocess: (source) => source.replace(DECORATOR_BEFORE_CODE, '$1\n'),
    parse: (source, options) => prettierParsers.typescript.parse(maskDecorators(source), options),
  },
};
