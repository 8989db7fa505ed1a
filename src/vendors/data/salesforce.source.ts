export default {
  written: `
  /services/oauth2/(token|revoke|userinfo|introspect) /services/data /services/apexrest/{+}
  /services/Soap/(u|c|m)/{}(|/{}) /id/{}/{} /cometd/{+}
  (|/tooling)/(query|queryAll)(|/{}) /(search|parameterizedSearch|limits|recent|graphql)
  (|/tooling)/sobjects(|/{}(|/describe|/updated|/deleted|/listviews|/{}|/{}/{})) /tooling/executeAnonymous
  /composite(|/batch|/graph|/tree/{}|/sobjects|/sobjects/{}|/sobjects/{}/{})
  /jobs/(ingest|query)(|/{}) /jobs/query/{}/results /actions/(standard/{}|custom/{}/{})
  /jobs/ingest/{}/(batches|successfulResults|failedResults|unprocessedrecords) /analytics/reports(|/{})`,
};
