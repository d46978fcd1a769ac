"""A part that fails while it is built, as R does when SWIG writes what a newer R rejects."""

from project import CMAKE, ProjectTest, run

BODY = """cosma_optional_step(R COSMA_WITH_R step)
    add_custom_command(OUTPUT package COMMAND ${step} ${CMAKE_COMMAND} -E false)
    add_custom_target(r ALL DEPENDS package)"""


class OptionalStep(ProjectTest):
    def test_stops_the_build_only_if_demanded(self) -> None:
        source = self.small_project("NONE", BODY)
        for choice, goes_on in [("AUTO", True), ("ON", False)]:
            with self.subTest(choice=choice):
                self.configure(source, f"-DCOSMA_WITH_R={choice}")
                done = run(CMAKE, "--build", self.build)
                self.assertEqual(
                    (done.returncode == 0, "R is left out" in done.stdout), (goes_on, goes_on), done.stdout
                )
