// Written by `npm run vendors:update`; do not edit.
// Source: @aws-sdk/client-dynamodb-streams@3.1141.0
export default { operations: `
DescribeStream
GetRecords
GetShardIterator
ListStreams
` };
