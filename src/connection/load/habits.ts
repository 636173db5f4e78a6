// The engine is not told which resolver lists which connection. It notes what each has done so far.
import type { Model, ParentColumn } from "../definition/model.js";
import type { SchemaType } from "../request/selection.js";

/** A resolver that has listed a connection under its source row, with the field's own arguments. */
export interface Habit {
  readonly model: Model;
  readonly parent: readonly ParentColumn[];
}

/** So that a resolver which only seems to have a habit wastes one read in this many. */
const CALLS_TO_REGAIN_TRUST = 100;

interface Record {
  habit?: Habit;
  doubts: number;
}

/** By the resolver where there is one, as it outlasts the copies that tools make of a schema. */
const records = new WeakMap<object, Map<string, Record>>();

export function habitOf(type: SchemaType, fieldName: string): Habit | undefined {
  const { habit, doubts } = recordOf(type, fieldName);
  return doubts > 0 ? undefined : habit;
}

/** With no `habit`, the resolver has done something that could not be foreseen. */
export function noteCall(type: SchemaType, fieldName: string, habit?: Habit): void {
  const record = recordOf(type, fieldName);
  const isKept = habit && (!record.habit || record.habit.model === habit.model);
  record.doubts = isKept ? record.doubts - 1 : CALLS_TO_REGAIN_TRUST;
  record.habit = habit;
}

function recordOf(type: SchemaType, fieldName: string): Record {
  const owner = type.getFields?.()[fieldName]?.resolve ?? type;
  let ofOwner = records.get(owner);
  if (!ofOwner) records.set(owner, (ofOwner = new Map<string, Record>()));
  const name = `${type.name}.${fieldName}`;
  let record = ofOwner.get(name);
  if (!record) ofOwner.set(name, (record = { doubts: 0 }));
  return record;
}
