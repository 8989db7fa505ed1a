// Written by `npm run vendors:update`; do not edit.
// Source: @aws-sdk/client-sts@3.1193.0
export default { operations: `
AssumeRole
AssumeRoleWithSAML
AssumeRoleWithWebIdentity
AssumeRoot
DecodeAuthorizationMessage
GetAccessKeyInfo
GetCallerIdentity
GetCertificate
GetDelegatedAccessToken
GetFederationToken
GetScopedCredentials
GetSessionToken
GetTrustBundles
GetWebIdentityToken
IssueWorkloadIdentityContext
` };
