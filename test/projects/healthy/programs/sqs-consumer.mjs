import { Consumer } from 'sqs-consumer';

let handled = 0;

Consumer.create({
  queueUrl: 'https://sqs.us-east-1.amazonaws.com/123456789012/jobs',
  region: 'us-east-1',
  async handleMessage(message) {
    // By then the next long poll is open.
    if (++handled === 12) setTimeout(() => process.exit(), 4000);
    return message;
  },
}).start();
