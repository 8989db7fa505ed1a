import { reader, type Reader } from '../../../scripts/vendors/layouts';

const readPinecone: Reader = (text) =>
  Object.entries({ '': 'admin|db_\\w+|inference', '/assistant': 'assistant_\\w+' }).flatMap(([base, apis]) =>
    reader({
      files: new RegExp(`^dist/pinecone-generated-ts-fetch/(?:${apis})/apis/\\w+Api\\.js$`),
      call: /^ +path:/gm,
      base,
    })(text),
  );

export default { packages: { '@pinecone-database/pinecone@9.2.0': readPinecone } };
