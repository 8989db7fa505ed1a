import { rest, GOOGLEAPIS } from '../../../../scripts/vendors/google-readers';

export default {
  packages: { [GOOGLEAPIS]: rest('fcm/v1', 'identitytoolkit/v2', 'identitytoolkit/v3') },
  written: `
      /v1/token /fcm/send /batch /iid/(v1:batchAdd|v1:batchRemove|info/{}|v1/{}/rel/topics/{})
      /v1/projects/{}/registrations/{}/topicSubscriptions(|/{})
      /robot/v1/metadata/(x509|jwk)/{} /service_accounts/v1/(jwk|metadata/(x509|jwk))/{}
      /v1/(publicKeys|sessionCookiePublicKeys|recaptchaParams|projects)
      /v1/accounts:(createAuthUri|delete|issueSamlResponse|lookup|resetPassword|sendOobCode|sendVerificationCode)
      /v1/accounts:(signUp|update|verifyIosClient)
      /v1/accounts:signInWith(CustomToken|EmailLink|GameCenter|Idp|Password|PhoneNumber)
      /v1/projects/{}(|/tenants/{})(:createSessionCookie|:queryAccounts|/accounts)
      /v1/projects/{}(|/tenants/{})/accounts:(batchCreate|batchDelete|batchGet|delete|lookup|query|sendOobCode|update)
      /admin/v2/projects/{}/(config|tenants(|/{}))
      /admin/v2/projects/{}(|/tenants/{})/(oauthIdpConfigs|inboundSamlConfigs|defaultSupportedIdpConfigs)(|/{})
      /v1/projects/{}(|/namespaces/{})/remoteConfig(|:listVersions|:rollback|:downloadDefaults)
      /v1/projects/{}/namespaces/(firebase-server/serverRemoteConfig|{}/serverRemoteConfig|{}:fetch)`,
};
