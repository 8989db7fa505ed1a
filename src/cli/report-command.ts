import type { Command } from 'commander';
import { loadConfig } from '../config/config-file';
import { addReportFlags, type ReportFlags, ReportOutputs } from './report-outputs';
import { readSavedReport } from './saved-report';

async function report(file: string, flags: ReportFlags): Promise<void> {
  const outputs = new ReportOutputs(flags, loadConfig().settings, file);
  const summary = outputs.compare(readSavedReport(file));
  const isSaved = await outputs.write(summary, process.stdout);
  process.exitCode = outputs.judge(summary) || (isSaved ? 0 : 1);
}

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('show the report of a saved run')
    .argument('<file>', 'the file that "run --json" wrote');
  addReportFlags(command).action(report);
}
