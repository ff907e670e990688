"""What the reader has to say about a file."""

from dataclasses import dataclass, field

from sumfit._tables.table import Note


@dataclass
class Remarks:
    note: Note
    doubts: list[str] = field(default_factory=list)

    def doubt(self, message: str) -> None:
        """A note that the amounts may not be those meant, so that a proof may mislead."""
        self.doubts.append(message)
        self.note(message)
