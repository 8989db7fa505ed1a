// Written by `npm run vendors:update`; do not edit.
// Source: googleapis@178.0.0
export default { routes: `
/v4/
 /spreadsheets
  /{}
   /developerMetadata/
    /{}
   /developerMetadata:search
   /sheets/
    /{}:copyTo
   /values/
    /{}
    /{}:append
    /{}:clear
   /values:batchClear
   /values:batchClearByDataFilter
   /values:batchGet
   /values:batchGetByDataFilter
   /values:batchUpdate
   /values:batchUpdateByDataFilter
  /{}:batchUpdate
  /{}:getByDataFilter
` };
