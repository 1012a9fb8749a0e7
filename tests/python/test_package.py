"""Tests of the installed package. install.test.mjs runs them outside the checkout."""

import contextlib
import doctest
import io
import json
import pickle
import signal
import tempfile
import threading
import time
import unittest
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import twoscale

LAMINATE = {"material": {"A": "if(y1 < 0, 1, 10)"}}
SMOOTH = {"material": {"A": "2 + sin(2*pi*y1)"}, "epsilon": "1/2", "cell": {"h": "epsilon/4"}, "macro": {"H": "1/2"}}
ACROSS, ALONG = 20 / 11, 5.5


def volume(labels: object, *coefficients: object, key: str = "A") -> dict[str, Any]:
    phases = [{"value": value, key: own} for value, own in enumerate(coefficients)]
    return {"material": {"volume": labels, "phases": phases}}


def layers(axis: int) -> np.ndarray:
    """Two equal layers across this axis of an array whose sides all differ."""
    shape = (4, 6, 8)
    return (np.indices(shape)[axis] >= shape[axis] // 2).astype(np.uint8)


def long_solve() -> dict[str, Any]:
    """It takes many seconds in any build."""
    problem = volume(
        np.random.default_rng(1).integers(0, 2, (32, 32, 32)), {"E": 1, "nu": 0.3}, {"E": "k", "nu": 0.3}, key="C"
    )
    return {**problem, "parameters": {"k": 1}, "sweep": {"columns": {"k": range(1000, 1064)}, "of": "cell"}}


class Problems(unittest.TestCase):
    def test_the_example_of_the_package_holds(self) -> None:
        self.assertEqual(tuple(doctest.testmod(twoscale)), (0, 2))

    def test_a_dict_text_and_a_file_agree(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            np.save(Path(folder, "layers.npy"), layers(2))
            Path(folder, "problem.json").write_text(json.dumps(volume("layers.npy", 1, 10)))
            named = Path(folder, "layers.npy")
            for problem in (Path(folder, "problem.json"), volume(named, 1, 10), json.dumps(volume(str(named), 1, 10))):
                assert_allclose(twoscale.cell(problem)["effective"].diagonal(), [ACROSS, ALONG, ALONG], rtol=1e-4)

    def test_the_last_index_is_x1_in_any_type_and_order(self) -> None:
        for axis, as_given in enumerate(
            [np.asfortranarray, lambda own: own.astype(bool), lambda own: own.astype(">i8")]
        ):
            diagonal = twoscale.cell(volume(as_given(layers(axis)), 1, 10))["effective"].diagonal()
            assert_allclose(diagonal, np.where(np.arange(3) == 2 - axis, ACROSS, ALONG), rtol=1e-4)

    def test_an_array_is_an_image_or_a_matrix_by_its_key(self) -> None:
        phases = [{"value": np.int64(0), "A": np.eye(2)}, {"value": 1, "A": np.float32(10)}]
        result = twoscale.limit({"material": {"image": layers(2)[0], "phases": phases}})
        assert_allclose(result["effective"].diagonal(), [ACROSS, ALONG], rtol=1e-6)

    def test_a_sweep_takes_arrays(self) -> None:
        sweep = {"columns": {"material.volume": [layers(2), layers(0)]}, "of": "cell"}
        result = twoscale.sweep({**volume(layers(2), 1, 10), "sweep": sweep})
        self.assertEqual(result["columns"]["labels"], ["array0", "array1"])
        assert_allclose([matrix[0, 0] for matrix in result["effective"][0]], [ACROSS, ALONG], rtol=1e-4)

    def test_a_refusal_names_its_field(self) -> None:
        for problem, path in [
            ({"material": {"A": "1 +"}}, "material.A"),
            ({**LAMINATE, "cell": {"boundary": "clamped"}}, "cell.boundary"),
            ({"material": {"A": [[1, float("nan")], [0, 1]]}}, "material.A[0][1]"),
            ({"material": {"A": {1, 2}}}, "material.A"),
            ({"material": {1: 2}}, "material"),
            (volume(np.zeros((2, 2, 2), complex), 1), "material.volume"),
            (volume(np.zeros((2, 2, 2, 2)), 1), "material.volume"),
            (volume("missing.npy", 1), "material.volume"),
            (Path("missing.json"), ""),
            ("problem.json", ""),
            (layers(0), ""),
        ]:
            with self.subTest(path), self.assertRaises(twoscale.ProblemError) as caught:
                twoscale.cell(problem)
            self.assertIsInstance(caught.exception, ValueError)
            self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).path, path)

    def test_options_are_checked_and_last_for_one_call(self) -> None:
        for name, value in [("workers", 0), ("memory", "plenty")]:
            with self.assertRaisesRegex(twoscale.ProblemError, f"^{name}: "):
                twoscale.cell(LAMINATE, **{name: value})
        large = volume(np.tile(layers(0), (12, 8, 6)), 1, 10)
        with self.assertRaisesRegex(twoscale.ProblemError, "^material.*crop"):
            twoscale.cell(large, memory=1e6)
        self.assertEqual(twoscale.cell(large)["volume"]["size"], [48, 48, 48])

    def test_the_number_of_workers_changes_nothing(self) -> None:
        one, three = (twoscale.cell(volume(layers(0), 1, 10), workers=count)["effective"] for count in (1, 3))
        assert_array_equal(one, three)


class Results(unittest.TestCase):
    def test_straight_pores_have_no_tortuosity_across_them(self) -> None:
        problem = volume(layers(2), 0, 1)
        problem["material"]["tiling"] = "mirror"
        result = twoscale.limit(problem)
        self.assertIsNone(result["tortuosity"][0])
        assert_allclose(result["tortuosity"][1:], 1, rtol=1e-6)
        self.assertEqual(result["bounds"]["lower"].shape, (3, 3))

    def test_a_uniform_solid_keeps_its_constants(self) -> None:
        result = twoscale.cell(volume(layers(0), *[{"E": 70, "nu": 0.3}] * 2, key="C"))
        self.assertEqual(result["effective"].shape, (6, 6))
        assert_allclose([result["constants"]["E1"], result["constants"]["nu12"]], [70, 0.3], rtol=1e-6)

    def test_fields_are_indexed_as_the_volume_is(self) -> None:
        labels = np.random.default_rng(1).integers(0, 2, (4, 6, 8))
        result = twoscale.cell(volume(labels, 1, 10), fields=True)
        voxels = result["volume"]["voxels"]
        assert_array_equal(voxels["phases"], labels)
        assert_array_equal(voxels["fields"]["A11"], 1 + 9 * labels)
        assert_allclose(voxels["fields"]["flux1"].mean(), result["effective"][0, 0], rtol=1e-2)

    def test_a_mesh_has_a_row_for_each_vertex_and_triangle(self) -> None:
        result = twoscale.macro(SMOOTH)
        self.assertEqual(result["vertices"][result["triangles"]].shape[1:], (3, 2))
        self.assertEqual(result["u"].shape, (len(result["vertices"]),))

    def test_each_other_command_gives_its_own_result(self) -> None:
        assert_allclose(twoscale.line(LAMINATE)["effective"], ACROSS, rtol=1e-6)
        self.assertEqual(twoscale.size_effect(SMOOTH)["periodic"].shape[1:], (2, 2))
        self.assertEqual(twoscale.budget(SMOOTH)["mesh"].shape, (2, 2))
        self.assertGreater(twoscale.direct(SMOOTH)["integral"], 0)
        self.assertIsInstance(twoscale.compare(SMOOTH)["cut"]["direct"], np.ndarray)
        study = {"measure": "effective", "columns": {"cell.h": ["epsilon/4", "epsilon/8"]}}
        coarse, fine = twoscale.study({**SMOOTH, "study": study})["values"][0]
        self.assertLess(fine, coarse)
        with self.assertRaisesRegex(twoscale.ProblemError, "table"):
            twoscale.paper(99)


class LongSolves(unittest.TestCase):
    def test_ctrl_c_stops_a_solve_that_has_shown_its_progress(self) -> None:
        shown = io.StringIO()
        pressed = []

        def press_once_shown() -> None:
            deadline = time.monotonic() + 30
            while not shown.getvalue() and time.monotonic() < deadline:
                time.sleep(0.05)
            pressed.append(time.monotonic())
            signal.raise_signal(signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        with contextlib.redirect_stderr(shown), self.assertRaises(KeyboardInterrupt):
            threading.Thread(target=press_once_shown, daemon=True).start()
            twoscale.sweep(long_solve(), progress=True, workers=1)
        self.assertLess(time.monotonic() - pressed[0], 3)
        self.assertRegex(shown.getvalue(), r"sweep \[[# ]+\] +\d+%")
        assert_allclose(twoscale.limit(LAMINATE)["effective"][0, 0], ACROSS)

    def test_a_function_is_told_the_progress_and_may_stop_the_solve(self) -> None:
        fractions: list[float] = []
        twoscale.cell(LAMINATE, progress=fractions.append)
        self.assertEqual((fractions, fractions[-1]), (sorted(fractions), 1))
        with self.assertRaises(ZeroDivisionError):
            twoscale.sweep(long_solve(), progress=lambda fraction: 1 / 0, workers=1)


class Figures(unittest.TestCase):
    def test_text_stays_text(self) -> None:
        markup = twoscale.figure({**LAMINATE, "title": "</script><b>"}, controls=['"><b>'])._repr_html_()
        self.assertNotIn("<b>", markup.partition("</twoscale-demo>")[0])


if __name__ == "__main__":
    unittest.main()
