from streamlit.runtime.uploaded_file_manager import DeletedFile

from pages.widgets import uploads


def test_a_file_that_is_reported_again_after_it_was_taken_is_passed_over():
    assert uploads.taken(DeletedFile("gone")) is None
