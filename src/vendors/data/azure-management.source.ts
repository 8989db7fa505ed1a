import type { Reader } from '../../../scripts/vendors/layouts';
import { readOperations } from '../../../scripts/vendors/azure-readers';

/** A route with a scope or a provider for a parameter would mask types. Its words still count, for any path. */
const readResources: Reader = (files) =>
  (readOperations(files) as string[])
    .map((route) => route.replace(/^\/\{\}(?=\/providers\/)/, ''))
    .filter((route) => !/^\/\{\}|\/providers\/\{\}/.test(route));

const MANAGEMENT = `
  resources@8.0.0 appservice@19.0.0 storage@20.2.0 containerinstance@9.1.0 network@39.0.0 compute@25.1.1 sql@10.0.0
  cosmosdb@17.0.0 authorization@9.0.0 monitor@8.0.0 containerservice@25.5.0 keyvault@5.0.0 postgresql-flexible@9.0.0
  appcontainers@4.0.0 cognitiveservices@8.1.0 containerregistry@12.0.0 servicebus@6.1.0 eventhub@6.0.0`;

export default {
  packages: Object.fromEntries(
    MANAGEMENT.trim()
      .split(/\s+/)
      .map((name) => [`@azure/arm-${name}`, readResources]),
  ),
  written: `
      /(subscriptions|tenants|providers|batch|metadata/endpoints) /subscriptions/{}(|/locations|/providers)
      /subscriptions/{}/operationresults/{} /providers/Microsoft.ResourceGraph/resources
      /providers/Microsoft.Management/managementGroups(|/{}) /providers/Microsoft.Authorization/locks(|/{})
      /providers/Microsoft.Authorization/policy(Assignments|Definitions|SetDefinitions|Exemptions)(|/{})
      /providers/Microsoft.Resources/deployments(|/{}(|/cancel|/validate|/whatIf|/exportTemplate))
      /providers/Microsoft.Resources/deployments/{}/(operations|operationStatuses)(|/{})
      /providers/Microsoft.(CostManagement/(query|forecast|exports)|Consumption/(usageDetails|budgets))
      /providers/Microsoft.(Billing/billingAccounts|Advisor/recommendations|Security/(alerts|assessments))
      /providers/Microsoft.(Network/(dnsZones|privateDnsZones)|Cache/redis|Cdn/profiles|Logic/workflows)(|/{})
      /providers/Microsoft.(OperationalInsights|Databricks|Synapse|MachineLearningServices)/workspaces(|/{})
      /providers/Microsoft.(DataFactory/factories|ApiManagement/service|Insights/components|EventGrid/topics)(|/{})
      /providers/Microsoft.(ManagedIdentity/userAssignedIdentities|DBforMySQL/flexibleServers)(|/{})
      /providers/Microsoft.(Automation/automationAccounts|Search/searchServices|RecoveryServices/vaults)(|/{})`,
};
