import js from '@eslint/js';
import typescript from 'typescript-eslint';

const parsesHtml = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe', 'createContextualFragment', 'srcdoc'];

export default typescript.config(js.configs.recommended, typescript.configs.recommendedTypeChecked, {
  languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  rules: {
    curly: 'error',
    eqeqeq: 'error',
    'max-len': ['error', 140],
    'no-eval': 'error',
    'no-restricted-properties': [
      'error',
      ...parsesHtml.map(property => ({ property, message: 'Data is only ever text: build nodes with h().' })),
      { object: 'document', property: 'write' },
    ],
  },
});
