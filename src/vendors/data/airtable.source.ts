export default {
  written: `
  /v0/{base}/{table}(|/listRecords|/sync|/{record}(|/comments|/comments/{}|/uploadAttachment))
  /v0/bases/{base}/webhooks(|/{}|/{}/(payloads|refresh|enableNotifications)) /v0/meta/(whoami|bases|groups/{})
  /v0/meta/bases/{base}(|/(tables|views|shares|collaborators|invites|blockInstallations|interfaces)(|/{}))
  /v0/meta/bases/{base}/tables/{}/fields(|/{}) /v0/meta/workspaces/{}(|/moveBase|/(collaborators|invites)(|/{}))
  /v0/meta/enterpriseAccounts/{}(|/auditLogEvents|/users|/users/claim|/users/{}|/users/{}/(logout|remove))
  /scim/v2/(Users|Groups)(|/{}) /oauth2/v1/token`,
};
