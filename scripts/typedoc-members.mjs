// Typedoc's own check of properties cannot tell an interface's members from the fields of an inline
// type, such as a union's `kind`, which the comment on the whole type explains. This checks the former.
import { Application, ReflectionKind } from "typedoc";

export function load(app) {
  app.on(Application.EVENT_VALIDATE_PROJECT, (project) => {
    for (const member of project.getReflectionsByKind(ReflectionKind.Property)) {
      const isOwnMember =
        member.parent.kindOf(ReflectionKind.ClassOrInterface) && !member.inheritedFrom;
      if (isOwnMember && !member.hasComment()) {
        app.logger.warn(`${member.getFriendlyFullName()} has no documentation.`);
      }
    }
  });
}
