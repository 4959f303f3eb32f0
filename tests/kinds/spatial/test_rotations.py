"""Rotations as people have them, in documents and in tables, against SciPy."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import algsynth

TURN = Rotation.from_euler("ZYX", [40, -25, 70], degrees=True)


def read(pose, kind="spherical"):
    return algsynth.Task.from_dict({"kind": kind, "poses": [pose]})


def matrix(task):
    return np.array([float(x) for x in task.poses[0].rotation]).reshape(3, 3)


@pytest.mark.parametrize("axes", ["ZYX", "XYZ", "YZX", "ZXZ", "YXY"])
def test_euler_angles(axes):
    for convention, scipy in (
        (f"intrinsic {axes}", axes),
        (f"{axes.lower()} (extrinsic)", axes.lower()),
        ("{}-{}'-{}''".format(*axes), axes),
    ):
        task = read({"euler": [40, -25, 70], "convention": convention})
        assert np.allclose(
            matrix(task), Rotation.from_euler(scipy, [40, -25, 70], degrees=True).as_matrix()
        )
        assert algsynth.Task.from_dict(task.to_dict()) == task


def test_the_other_spellings():
    x, y, z, w = 3 * TURN.as_quat()
    axis, angle = TURN.as_rotvec(), np.degrees(TURN.magnitude())
    for pose in (
        {"quaternion": [w, x, y, z]},
        {"quaternion": {"x": x, "y": y, "z": z, "w": w}},
        {"axis": axis, "angle": angle},
        {"matrix": TURN.as_matrix()},
    ):
        assert np.allclose(matrix(read(pose)), TURN.as_matrix(), atol=1e-14)
    task = read({"matrix": [[0, -1, 0, 4], [1, 0, 0, 5], [0, 0, 1, 6], [0, 0, 0, 1]]}, "spatial")
    assert (task.poses[0].position, task.reading) == ((4, 5, 6), ())


def test_a_rounded_matrix_becomes_the_nearest_rotation_and_says_so():
    typed = TURN.as_matrix().round(3)
    task, (left, _, right) = read({"matrix": typed}), np.linalg.svd(typed)
    rows = [task.poses[0].rotation[start : start + 3] for start in (0, 3, 6)]
    assert [sum(x * y for x, y in zip(rows[0], row, strict=True)) for row in rows] == [1, 0, 0]
    assert abs(matrix(task) - left @ right).max() < 1e-6 < abs(typed - left @ right).max()
    assert "Not exactly orthogonal: the matrix of pose 1" in task.reading[0]


@pytest.mark.parametrize(
    ("pose", "message"),
    [
        ([1, 0, 0, 0], "names its numbers"),
        ({"quaternion": [0, 0, 0, 0]}, "quaternion: it is zero"),
        ({"axis": [0, 0, 0], "angle": 5}, "axis: it is zero"),
        ({"axis": [0, 0, 1]}, "'angle' is missing"),
        ({"euler": [1, 2, 3]}, "need a 'convention'"),
        ({"euler": [1, 2, 3], "convention": "ZYX"}, "does not fix the rotation"),
        ({"euler": [1, 2, 3], "convention": "intrinsic ZZX"}, "does not fix the rotation"),
        ({"euler": [1, 2, 3], "convention": "extrinsic z-y'-x''"}, "does not fix the rotation"),
        ({"roll": 1, "pitch": 2, "yaw": 3}, "as 'euler'"),
        ({"quaternion": [1, 0, 0, 0], "angle": 3}, "in one way"),
        ({"matrix": [[1, 0, 0], [0, 1, 0], [0, 0, -1]]}, "determinant"),
        ({"matrix": [[1, 0.2, 0], [0, 1, 0], [0, 0, 1]]}, "even if rounded"),
        ({"matrix": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [1, 2, 3, 1]]}, "transposed"),
        ({"quaternion": [1, 0, 0, 0], "position": [0, 0, 1]}, 'kind = "spatial"'),
    ],
)
def test_what_fixes_no_rotation_is_refused(pose, message):
    with pytest.raises(algsynth.InputError, match=f"pose 1: .*{message}"):
        read(pose)


@pytest.fixture
def load(tmp_path):
    def loaded(header, numbers, **options):
        row = ",".join(map(str, numbers))
        (tmp_path / "task.csv").write_text(f"{header}\n{row}\n{row}\n")
        return algsynth.load(tmp_path / "task.csv", **options)

    return loaded


@pytest.mark.parametrize("position", ["", "x,y,z,"])
@pytest.mark.parametrize(
    ("header", "numbers"),
    [
        ("qx,qy,qz,qw", TURN.as_quat()),
        ("Quat W,Quat X,Quat Y,Quat Z", np.roll(TURN.as_quat(), 1)),
        ("orientation.x,orientation.y,orientation.z,orientation.w", TURN.as_quat()),
        ("axis_x,axis_y,axis_z,angle (rad)", [*TURN.as_rotvec(), TURN.magnitude()]),
        ("intrinsic_z,intrinsic_y,intrinsic_x", [40, -25, 70]),
        ("extrinsic x,extrinsic y,extrinsic z", [70, -25, 40]),
        ("intrinsic_z1,intrinsic_x2,intrinsic_z3", TURN.as_euler("ZXZ", degrees=True)),
        ("r11,r21,r31,r12,r22,r32,r13,r23,r33", TURN.as_matrix().T.ravel()),
    ],
)
def test_tables(load, position, header, numbers):
    task = load(position + header, [*([4, 5, 6] if position else []), *numbers])
    assert task.kind == ("spatial" if position else "spherical")
    assert task.poses[0].position == ((4, 5, 6) if position else (0, 0, 0))
    assert np.allclose(matrix(task), TURN.as_matrix())


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("q0,q1,q2,q3", "first or last"),
        ("x,y,z,q1,q2,q3,q4", "first or last"),
        ("roll,pitch,yaw", "without a convention"),
        ("x,y,z,roll,pitch,yaw", "without a convention"),
        ("x,y,z,rx,ry,rz", "without a convention|not planar"),
        ("x,y,pitch", "--columns x,y,angle"),
        ("x,z,angle", "--columns x,y,angle"),
        ("axis_x,axis_y,axis_z,angle (cw)", "right-handed"),
        ("# angles clockwise positive\naxis_x,axis_y,axis_z,angle", "left-handed"),
        ("x,y,z,qx,qy,qz", "no column gives qw"),
        ("intrinsic_z,extrinsic_y,intrinsic_x", "all intrinsic or all extrinsic"),
    ],
)
def test_a_header_that_fixes_no_rotation_is_refused(tmp_path, header, message):
    rows = (",".join(f"{n}.{k + 3}" for k in range(header.count(",") + 1)) for n in (3, 1, 7))
    (tmp_path / "task.csv").write_text("\n".join([header, *rows]))
    with pytest.raises(algsynth.InputError, match=message):
        algsynth.load(tmp_path / "task.csv")


def test_columns_name_what_a_header_leaves_open(load):
    named = load("q0,q1,q2,q3", TURN.as_quat(), columns="qx,qy,qz,qw")
    turned = load("roll,pitch,yaw", [70, -25, 40], columns="extrinsic_x,extrinsic_y,extrinsic_z")
    assert np.allclose(matrix(named), TURN.as_matrix()) and np.allclose(
        matrix(turned), TURN.as_matrix()
    )
