// An application's fields that lean on all that graphql-js does for them.
import "reflect-metadata";
import {
  Arg,
  createUnionType,
  Field,
  GraphQLISODateTime,
  InputType,
  Int,
  ObjectType,
  Query,
  registerEnumType,
  Resolver,
} from "type-graphql";

const Level = { LOW: 10, HIGH: 20 };
registerEnumType(Level, { name: "Level" });

@ObjectType({ simpleResolvers: true })
class Loose {
  @Field(() => Int) count = "7";
  @Field(() => Level) level = Level.LOW;
  @Field(() => [Level]) levels = new Set([Level.HIGH, Promise.resolve(Level.LOW)]);
  @Field(() => Boolean) flag = 1;
  @Field(() => String) called = () => 5;
  @Field(() => String) promised = Promise.resolve("later");
  @Field(() => Int, { nullable: true }) broken = 1.5;
}

@InputType()
class Shift {
  @Field(() => GraphQLISODateTime) at!: Date;
  @Field(() => Level) level!: number;
}

const Either = createUnionType({ name: "Either", types: () => [Loose], resolveType: async () => "Loose" });

@Resolver()
export class Unruly {
  @Query(() => Loose)
  loose() {
    return new Loose();
  }

  @Query(() => Either)
  either() {
    return new Loose();
  }

  @Query(() => String)
  shifted(@Arg("by", () => [Shift]) [shift]: Shift[]) {
    return `${shift!.at.getUTCFullYear()} ${shift!.level}`;
  }
}
