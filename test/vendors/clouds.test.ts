import assert from 'node:assert/strict';
import { readOperation } from '../../src/facts/operation';
import { readResendCount } from '../../src/facts/retries';
import { lookup } from './lookup';

const { endpoint, vendor, address, template } = lookup();

describe("a cloud's host", () => {
  for (const [host, name, masked = host] of [
    ['sqs-fips.us-gov-west-1.api.aws', 'aws-sqs'],
    ['kms.cn-north-1.api.amazonwebservices.com.cn', 'aws-kms'],
    ['sts.eusc-de-east-1.amazonaws.eu', 'aws-sts'],
    ['portal.sso-fips.us-east-1.amazonaws.com', 'aws-sso'],
    ['iam.global.api.aws', 'aws-iam'],
    ['streams.dynamodb.eu-west-1.amazonaws.com', 'aws-dynamodb'],
    ['vpce-1a-2b.sns.us-east-1.vpce.amazonaws.com', 'aws-sns', '*.sns.us-east-1.vpce.amazonaws.com'],
    ['s3.dualstack.eu-west-1.amazonaws.com', 'aws-s3'],
    [
      'a.b.s3-fips.dualstack.us-east-1.amazonaws.com',
      'aws-s3',
      '*.s3-fips.dualstack.us-east-1.amazonaws.com',
    ],
    ['acme.s3-accelerate.dualstack.amazonaws.com', 'aws-s3', '*.s3-accelerate.dualstack.amazonaws.com'],
    [
      'acme.s3express-fips-use1-az4.us-east-1.amazonaws.com',
      'aws-s3',
      '*.s3express-fips-use1-az4.us-east-1.amazonaws.com',
    ],
    ['acme.mrap.accesspoint.s3-global.amazonaws.com', 'aws-s3', '*.accesspoint.s3-global.amazonaws.com'],
    // Buckets whose names read like a service or an endpoint.
    ['logs.s3.amazonaws.com', 'aws-s3', '*.s3.amazonaws.com'],
    ['email.s3-us-west-2.amazonaws.com', 'aws-s3', '*.s3-us-west-2.amazonaws.com'],
    ['a.s3express-acme.s3.amazonaws.com', 'aws-s3', '*.s3.amazonaws.com'],
    ['s3-acme.s3.us-east-1.amazonaws.com', 'aws-s3', '*.s3.us-east-1.amazonaws.com'],
    ['acme-pubsub.storage.googleapis.com', 'google-storage', '*.storage.googleapis.com'],
    ['us-east1-pubsub.googleapis.com', 'google-pubsub'],
    ['secretmanager.europe-west3.rep.googleapis.com', 'google-secret-manager'],
    ['acme.z12.blob.storage.azure.net', 'azure-blob', '*.blob.storage.azure.net'],
    ['acme-westus.documents.azure.com', 'azure-cosmos', '*.documents.azure.com'],
  ]) {
    it(`${host} is ${name}`, () => assert.deepEqual([vendor(host), address(host)], [name, masked]));
  }

  it("is no vendor's where it is the user's own, or outside a vendor's path", () => {
    for (const url of [
      'abc123.execute-api.us-east-1.amazonaws.com',
      'abc123.lambda-url.us-east-1.on.aws',
      'sqs.acme.amazonaws.com',
      'www.googleapis.com/youtube/v3/videos',
      'www.googleapis.com/driver',
      'accounts.google.com/signin',
    ]) {
      assert.equal(vendor(url), undefined, url);
    }
  });

  it("takes the user's name for it, and stays masked", () => {
    const mine = lookup({ extraVendors: { uploads: 'acme.s3.amazonaws.com' } });
    const { vendor: named, address: host, template: path } = mine.endpoint('acme.s3.amazonaws.com/a/b')!;
    assert.deepEqual([named.name, host, path], ['uploads', '*.s3.amazonaws.com', '/:key']);
    assert.equal(mine.vendor('other.s3.amazonaws.com'), 'aws-s3');
  });

  it('keeps its whole route where the user names a part of it', () => {
    const mine = lookup({ extraVendors: { files: 'storage.googleapis.com/storage/v1' } });
    assert.equal(mine.template('storage.googleapis.com/storage/v1/b/acme/o'), '/storage/v1/b/:id/o');
  });

  it('may be a store of the user that speaks S3', () => {
    const mine = lookup({ extraVendors: { 'aws-s3': 'localhost:9000' } });
    assert.equal(mine.template('localhost:9000/acme/a/b'), '/:bucket/:key');
  });
});

describe("a cloud's path", () => {
  const documents = '/v1/projects/:id/databases/:id/documents';
  for (const [url, expected] of Object.entries({
    's3.amazonaws.com/service/x/operation/GetObject': '/:bucket/:key',
    'a.storage.googleapis.com/storage/v1/b/x/o': '/:key',
    'storage.googleapis.com/upload/storage/report.pdf': '/:bucket/:key',
    'a.firebaseio.com/v1/projects/users.json': '/:path.json',
    'firestore.googleapis.com/v1/projects/p/databases/d/documents/indexes/fields/operations': `${documents}/:id`,
    'firestore.googleapis.com/v1/projects/p/databases/d/documents/users/u:runQuery': `${documents}/:id:runQuery`,
    'firestore.googleapis.com/v1/projects/p/databases/(default)/documents:runQuery': `${documents}:runQuery`,
    'pubsub.googleapis.com/v1/projects/topics/novelty/subscriptions': '/v1/projects/:id/:id/:id',
    'lambda.us-east-1.amazonaws.com/2099-01-01/functions/aliases': '/:id/:id/:id',
    'bedrock-runtime.us-east-1.amazonaws.com/model/arn:aws:bedrock:r:1:profile/p/invoke': '/model/:id/invoke',
    'graph.microsoft.com/v1.0/me/mailfolders/inbox/messages/m/%24value':
      '/v1.0/me/mailFolders/:id/messages/:id/$value',
    'graph.microsoft.com/v1.0/groups/g/members/$ref': '/v1.0/groups/:id/members/$ref',
    'graph.microsoft.com/v1.0/users/$count': '/v1.0/users/$count',
    'graph.microsoft.com/v1.0/me/drive/root:/children/content:/content':
      '/v1.0/me/drive/root:/:path:/content',
    'graph.microsoft.com/v1.0/me/drive/root:/users/messages': '/v1.0/me/drive/root:/:path',
    'graph.microsoft.com/beta/drives/d/items/i:/a/content:/novelty': '/beta/drives/:id/items/:id:/:path',
    'graph.microsoft.com/v1.0/sites/a.sharepoint.com:/sites/hr:/lists': '/v1.0/sites/:id:/:path:/lists',
    "graph.microsoft.com/v1.0/me/drive/root/search(q='a/users (1)')": '/v1.0/me/drive/root/search',
    "graph.microsoft.com/v1.0/applications(appId='x')/owners": '/v1.0/applications/:id/owners',
    'graph.microsoft.com/v1.0/users/u/memberOf/graph.group': '/v1.0/users/:id/memberOf/microsoft.graph.group',
    'management.azure.com/subscriptions/s/resourcegroups/sites/providers/microsoft.web/sites/slots/novelty/restart':
      '/subscriptions/:id/resourcegroups/:id/providers/microsoft.web/sites/:id/:id/:id',
    'management.azure.com/subscriptions/s/resourceGroups/g/providers/Microsoft.Compute/virtualMachines/providers/start':
      '/subscriptions/:id/resourceGroups/:id/providers/Microsoft.Compute/virtualMachines/:id/start',
    'management.azure.com/subscriptions/s/resourceGroups/g/providers/Microsoft.Web/sites/a/providers/Microsoft.Insights/metrics':
      '/subscriptions/:id/resourceGroups/:id/providers/Microsoft.Web/sites/:id/providers/Microsoft.Insights/metrics',
  })) {
    it(`${url} is ${expected}`, () => assert.equal(template(url), expected));
  }
});

describe('the operation', () => {
  const s3 = 'a.s3.amazonaws.com';
  const blob = 'a.blob.core.windows.net';
  for (const [call, expected, headers = {}, formAction] of [
    [`GET ${s3}/k`, 'S3.GetObject'],
    [`HEAD ${s3}/`, 'S3.HeadBucket'],
    ['HEAD s3.amazonaws.com/bucket/', 'S3.HeadBucket'],
    ['GET s3.amazonaws.com/', 'S3.ListBuckets'],
    [`GET ${s3}/?prefix=acl`, 'S3.ListObjects'],
    [`GET ${s3}/acl?tagging=`, 'S3.GetObjectTagging'],
    [`POST ${s3}/k?uploadId=u`, 'S3.CompleteMultipartUpload'],
    [`PUT ${s3}/k`, 'S3.CopyObject', { 'x-amz-copy-source': 'b/k' }],
    [`PUT ${s3}/k?partNumber=1&uploadId=u`, 'S3.UploadPartCopy', { 'x-amz-copy-source': 'b/k' }],
    [`GET ${s3}/service/a/operation/PutObject?Action=PutObject`, 'S3.GetObject'],
    [`GET ${s3}/k?x-id=Acme`, undefined],
    [`OPTIONS ${s3}/k`, undefined],
    [`PUT ${blob}/c/b?comp=blocklist`, 'Blob.PutBlockList'],
    [`GET ${blob}/c?restype=container&comp=list`, 'Blob.ListBlobs'],
    [`GET ${blob}/c/b?comp=novelty`, undefined],
    ['PATCH a.dfs.core.windows.net/f/p?action=flush&position=3', 'DataLake.FlushFile'],
    ['GET sqs.us-east-1.amazonaws.com/1/q?Version=1&Action=ReceiveMessage', 'SQS.ReceiveMessage'],
    [
      'POST monitoring.us-east-1.amazonaws.com/service/Granite/operation/PutMetricData',
      'CloudWatch.PutMetricData',
    ],
    [
      'POST logs.us-east-1.amazonaws.com/',
      'CloudWatchLogs.PutLogEvents',
      { 'x-amz-target': 'L.PutLogEvents' },
    ],
    ['POST sns.us-east-1.amazonaws.com/', 'SNS.Publish', {}, 'Publish'],
    ['POST sns.us-east-1.amazonaws.com/', undefined, {}, 'Publish\nPublishBatch'],
    ['POST kms.us-east-1.amazonaws.com/', undefined, { 'x-amz-target': 'DynamoDB_20120810.PutItem' }],
    ['POST kms.us-east-1.amazonaws.com/', undefined, { 'x-amz-target': 'TrentService.Decryp' }],
    ['POST lambda.us-east-1.amazonaws.com/?Action=Invoke', undefined],
  ] as any[]) {
    it(`of ${call} ${JSON.stringify([headers, formAction])} is ${expected}`, () => {
      const [method, url] = call.split(' ');
      const request = {
        method,
        header: (name) => headers[name],
        destination: { path: url.replace(/^[^/]+/, '') },
      };
      const found = readOperation(request, endpoint(url)!, formAction);
      assert.equal(found && `${found.service}.${found.operation}`, expected);
    });
  }
});

describe("a cloud SDK's retry", () => {
  it('is counted from its header, also for a vendor with a dialect', () => {
    const count = (host, headers) => readResendCount(endpoint(host)!.vendor, (name) => headers[name]);
    assert.equal(count('s3.amazonaws.com', { 'amz-sdk-request': 'attempt=3; max=3' }), 2);
    assert.equal(count('s3.amazonaws.com', { 'amz-sdk-request': 'attempt=1; max=3' }), undefined);
    assert.equal(count('storage.googleapis.com', { 'x-goog-api-client': 'gccl/7 gccl-attempt-count/2' }), 1);
  });
});
