// Streams a simulated step test to CardioMesh and prints its VO2 kinetics. Usage: node stream.mjs HOST:PORT
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import loader from "@grpc/proto-loader";

const address = process.argv[2];
if (!address) {
  console.error("Give the server's gRPC address, as in: node stream.mjs 127.0.0.1:5050");
  process.exit(2);
}

const protos = ["study", "subject", "recording", "ingest", "watch"].map((name) => `cardiomesh/v1/${name}.proto`);
const includeDirs = [fileURLToPath(new URL("../../protos", import.meta.url))];
const api = grpc.loadPackageDefinition(loader.loadSync(protos, { includeDirs, longs: Number })).cardiomesh.v1;
const connect = (service) => new api[service](address, grpc.credentials.createInsecure());

function call(service, method, request) {
  const client = connect(service);
  return promisify(client[method]).call(client, request);
}

// A request id makes a creation safe to repeat.
const requestId = "node-example";
const study = await call("StudyService", "createStudy", { studyId: "node-example", requestId });
const subject = await call("SubjectService", "createSubject", { parent: study.name, subjectId: "p1", requestId });
const recording = await call("RecordingService", "createRecording", {
  parent: subject.name,
  recordingId: `visit-${Date.now()}`,
  recording: { plan: { rules: [{ id: "on-kinetics", analysis: { kinetics: { onsets: [120] } } }] } },
});

// One breath in each batch: a step at 120 s, a delay of 15 s, a time constant of 25 s, and a ripple for noise.
const ingest = connect("IngestService").ingest();
for (let sequence = 1; sequence <= 150; sequence++) {
  const time = 2.5 * sequence;
  const vo2 = 800 + 1500 * (1 - Math.exp(-Math.max(0, time - 135) / 25)) + 40 * Math.sin(sequence ** 2);
  const channels = [{ name: "vo2", times: [time], values: [vo2] }];
  ingest.write({ recording: recording.name, batch: { source: "cart", sequence, channels } });
}
ingest.end();
for await (const answer of ingest) {
  if (answer.refusal) throw new Error(`Batch ${answer.sequence} was refused. ${answer.refusal.message}`);
}

// Every batch is now durable. Closing the recording makes its plan run.
await call("RecordingService", "closeRecording", { name: recording.name });
for await (const { result } of connect("WatchService").watch({ parent: recording.name })) {
  if (!result) continue;
  if (result.failure) throw new Error(result.failure.message);
  const { value, low, high } = result.kinetics.phases[0].tau;
  console.log(`tau = ${value.toFixed(1)} s (95% CI ${low.toFixed(1)} to ${high.toFixed(1)}), simulated with 25 s`);
  process.exit(0);
}
throw new Error("The server ended the watch before the result came.");
