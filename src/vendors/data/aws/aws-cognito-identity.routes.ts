// Written by `npm run vendors:update`; do not edit.
// Source: @aws-sdk/client-cognito-identity@3.1183.0
export default { operations: `
CreateIdentityPool
DeleteIdentities
DeleteIdentityPool
DescribeIdentity
DescribeIdentityPool
GetCredentialsForIdentity
GetId
GetIdentityPoolRoles
GetOpenIdToken
GetOpenIdTokenForDeveloperIdentity
GetPrincipalTagAttributeMap
ListIdentities
ListIdentityPools
ListTagsForResource
LookupDeveloperIdentity
MergeDeveloperIdentities
SetIdentityPoolRoles
SetPrincipalTagAttributeMap
TagResource
UnlinkDeveloperIdentity
UnlinkIdentity
UntagResource
UpdateIdentityPool
` };
