// Written by `npm run vendors:update`; do not edit.
// Source: @aws-sdk/client-secrets-manager@3.1189.0
export default { operations: `
AssociateCrossAccountReplica
BatchGetSecretValue
CancelRotateSecret
CreateSecret
DeleteResourcePolicy
DeleteSecret
DescribeSecret
DisassociateCrossAccountReplica
GetRandomPassword
GetResourcePolicy
GetSecretValue
ListResourcePolicies
ListSecretVersionIds
ListSecrets
PutResourcePolicy
PutSecretValue
RemoveRegionsFromReplication
ReplicateSecretToRegions
RestoreSecret
RotateSecret
StopReplicationToReplica
TagResource
UntagResource
UpdateSecret
UpdateSecretVersionStage
ValidateResourcePolicy
` };
