"""Does the promise hold on real wind, and what does it cost?"""
