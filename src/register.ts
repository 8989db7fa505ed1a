// For `node --import apidepth-otel/register` and `node --require apidepth-otel/register`.
import { register } from './start/register';

register();
