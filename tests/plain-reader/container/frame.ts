/** "Frames". */
import { decodePayload, METHOD_NAMES } from '../methods/payload';
import { demand } from '../refusal';
import { check32, check64, isSealed } from './checksums';
import { demandWithin } from './limits';

export const FRAME_MARKER = Buffer.from('89485542', 'hex');
export const FRAME_HEADER_BYTES = 44;
const KINDS = ['block', 'index'] as const;

export type Frame = ReturnType<typeof readFrameHeader>;

/** The two coded parts of a body have their fields side by side in the header. */
function readPartFields(header: Buffer, methodAt: number, lengthAt: number, offset: number) {
  const method = METHOD_NAMES[header[methodAt]];
  demand(method, 'the method is known', 'newer-version');
  const length = header.readUInt32LE(lengthAt);
  return { method, offset, length, size: header.readUInt32LE(lengthAt + 4), end: offset + length };
}

/** Reads the header of the frame at `offset`, from the frame itself or from its copy in the index. */
export function readFrameHeader(header: Buffer, offset: number) {
  demand(header.subarray(0, 4).equals(FRAME_MARKER), 'a frame starts with its marker');
  const kind = KINDS[header[4]];
  demand(kind, 'the frame kind is known', 'newer-version');
  demand(header[5] === 0, 'the frame flags are 0', 'newer-version');
  const description = readPartFields(header, 6, 8, offset + FRAME_HEADER_BYTES);
  const contents = readPartFields(header, 7, 16, description.end);
  demandWithin('descriptionSize', description.size);
  demandWithin('contentsSize', contents.size);
  for (const { method, length, size } of [description, contents]) {
    if (method === 'stored') demand(length === size, 'a stored length equals its size');
    else demand(length < size, 'a coded length is less than its size');
  }
  if (kind === 'index') demand(description.size === 0, 'an index frame has an empty description');
  return { header, offset, kind, description, contents, end: contents.end };
}

export function isFrameAt(archive: Buffer, offset: number) {
  return isSealed(archive, offset, FRAME_HEADER_BYTES, FRAME_MARKER);
}

export function readFrame(archive: Buffer, offset: number) {
  demand(isFrameAt(archive, offset), 'a sealed frame header follows without a gap');
  return readFrameHeader(archive.subarray(offset, offset + FRAME_HEADER_BYTES), offset);
}

function decodePart(archive: Buffer, { method, offset, end, size }: Frame['contents']) {
  demand(end <= archive.length, 'a body lies within the archive');
  return decodePayload(method, archive.subarray(offset, end), size);
}

export function checkBody(archive: Buffer, frame: Frame) {
  const body = archive.subarray(frame.description.offset, frame.end);
  demand(check32(body) === frame.header.readUInt32LE(36), 'a body passes its check');
}

export function decodeDescription(archive: Buffer, frame: Frame) {
  const description = decodePart(archive, frame.description);
  demand(check32(description) === frame.header.readUInt32LE(32), 'a description passes its check');
  return description;
}

export function decodeContents(archive: Buffer, frame: Frame) {
  const contents = decodePart(archive, frame.contents);
  demand(check64(contents) === frame.header.readBigUInt64LE(24), 'contents pass their check');
  return contents;
}
